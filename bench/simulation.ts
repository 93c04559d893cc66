/** Simulation: what a rare event costs, the plain loop beside C, threads, and memory. */
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import {
  type Answer,
  bll,
  compute,
  exponential,
  type Model,
  pareto,
  requiredReserve,
  ruinProbability,
} from "../lib/index.js";
import { growth, report, withProgram } from "./measure.js";

/** The pairs of runs in a comparison. The number is odd, so that one pair has the median ratio. */
const PAIRS = 5;

/** Two right simulations all but never differ by this many standard errors of one, so a larger gap is a fault. */
const MAX_STANDARD_ERRORS = 6;

/** Two threads should be this many times as fast as one, unless two copies of the C loop gain less on this machine. */
const TWO_THREAD_TARGET = 1.7;

const unit = exponential({ rate: 1 });
const classical: Model = { kind: "renewal", premium: 1.1, wait: unit, claim: unit };

/** The paper's parameters, with a shape of 4 for the ordinary claims. */
const earthquake: Model = {
  kind: "earthquake",
  premium: 10,
  wait: exponential({ rate: 0.1 }),
  threshold: 2,
  run: 3,
  ordinary: pareto({ shape: 4, min: 1 }),
  severe: pareto({ shape: 3, min: 1 }),
  dependence: bll({ p: 0.8 }),
};

/** The tolerance cannot be met, so all the paths are drawn. */
function plain(paths: number, threads = 1): Promise<Answer> {
  const options = {
    reserve: 10,
    horizon: 100,
    method: "simulation",
    estimator: "plain",
    tolerance: 1e-9,
    paths,
  } as const;
  return compute({ model: classical, quantity: "ruin-probability", ...options }, { threads });
}

export function conditioned(paths: number): Answer {
  return ruinProbability(earthquake, { reserve: 1e6, horizon: 20, method: "simulation", tolerance: 1e-9, paths });
}

/** The seconds that each of two runs takes. They take turns, and the pair with the median ratio is kept. */
async function inTurns(...runs: (() => Promise<unknown>)[]): Promise<number[]> {
  const pairs: number[][] = [];
  for (let i = 0; i < PAIRS; i++) {
    pairs.push([]);
    for (const run of runs) {
      const start = performance.now();
      await run();
      pairs[i].push((performance.now() - start) / 1000);
    }
  }
  return pairs.sort(([a, b], [c, d]) => a / b - c / d)[PAIRS >> 1];
}

async function besideC(program: string): Promise<void> {
  const paths = 2e6;
  const runC = async (): Promise<number[]> =>
    (await promisify(execFile)(program, [String(paths)])).stdout.split(" ").map(Number);
  const [, claims, ruins] = await runC();
  const { value, standardError = 0 } = await plain(paths);
  if (Math.abs(value - ruins / paths) > MAX_STANDARD_ERRORS * standardError)
    throw new Error("the C loop has another answer");
  const [inC, ours] = await inTurns(runC, () => plain(paths));
  const speeds = [ours, inC].map((time) => `${Math.round(claims / time / 1e6)} million`).join(" / ");
  report({
    what: "Plain simulation, claims a second on one thread: ruinlab against C",
    figures: speeds,
    ratio: inC / ours,
    atLeast: 0.5,
  });

  const [alone, paired] = await inTurns(runC, () => Promise.all([runC(), runC()]));
  const scalingOfC = (2 * alone) / paired;
  const [one, two] = await inTurns(
    () => plain(4 * paths),
    () => plain(4 * paths, 2),
  );
  report({
    what: "Two copies of the C loop against one, claims a second",
    figures: `2 × ${alone.toFixed(2)} s / ${paired.toFixed(2)} s`,
    ratio: scalingOfC,
  });
  const atLeast = Math.min(TWO_THREAD_TARGET, Number(scalingOfC.toPrecision(3)));
  report({
    what: "Plain simulation: one thread against two",
    figures: `${one.toFixed(2)} s / ${two.toFixed(2)} s`,
    ratio: one / two,
    atLeast,
  });
}

export async function benchSimulation(): Promise<void> {
  const common = requiredReserve(earthquake, { probability: 1e-4, horizon: 20, method: "simulation" }).value;
  const [few = 0, many = 0] = [common, 1e6].map(
    (reserve) => ruinProbability(earthquake, { reserve, horizon: 20, method: "simulation" }).paths,
  );
  const figures = `${many.toLocaleString("en")} / ${few.toLocaleString("en")}`;
  report({
    what: "Earthquake model, paths for 1%: ψ ≈ 1e-19 against ψ ≈ 1e-4",
    figures,
    ratio: many / few,
    atMost: 10,
  });
  growth("Earthquake model, paths", import.meta.url, conditioned, [20_000, 2e6], { memory: 1.2 });

  await withProgram("plain.c", besideC);
}
