/** Exact finite-time ruin in the earthquake model: beside a simulation in C, and as the claims in the horizon grow many. */
import { execFileSync } from "node:child_process";
import { type Answer, earthquake, exponential, type Law, lomax, ruinProbability } from "../lib/index.js";
import { firstCall, growth, median, ms, report, times, withProgram } from "./measure.js";

/** So many paths give three digits. Fewer are timed, this many times over, and the median is scaled up. */
const PATHS = { needed: 4.5e7, timed: 3e6, runs: 5 };

/** A right simulation all but never lies this many standard errors from the exact value. */
const MAX_STANDARD_ERRORS = 5;

const unit = exponential({ rate: 1 });

function ruin(severe: Law, reserve: number, horizon: number): Answer {
  const model = earthquake({ premium: 2, wait: unit, threshold: 1, run: 2, ordinary: unit, severe });
  const answer = ruinProbability(model, { reserve, horizon, method: "exact", tolerance: 1e-6 });
  if (answer.warnings) throw new Error(answer.warnings[0]);
  return answer;
}

export function light(horizon: number): Answer {
  return ruin(exponential({ rate: 0.25 }), 10, horizon);
}

export function heavy(horizon: number): Answer {
  return ruin(lomax({ shape: 2.5, scale: 6 }), 30, horizon);
}

const CASES = [
  { name: "exponential", run: light, reserve: 10, shape: 0, atLeast: 100 },
  { name: "Lomax", run: heavy, reserve: 30, shape: 2.5, atLeast: 10 },
];

export async function benchDependent(): Promise<void> {
  await withProgram("earthquake.c", (program) => {
    for (const { name, run, reserve, shape, atLeast } of CASES) {
      const runs = Array.from({ length: PATHS.runs }, () =>
        execFileSync(program, [PATHS.timed, reserve, shape].map(String), { encoding: "utf8" }).split(" ").map(Number),
      );
      const { value } = run(10);
      if (Math.abs(runs[0][1] - PATHS.timed * value) > MAX_STANDARD_ERRORS * Math.sqrt(PATHS.timed * value))
        throw new Error("the C loop has another answer");
      const inC = (1000 * median(runs.map(([seconds]) => seconds)) * PATHS.needed) / PATHS.timed;
      const [warm] = times(() => run(10));
      const cold = firstCall(import.meta.url, run, 10).milliseconds;
      const what = `Earthquake model, ${name} severe claims: 3 digits by simulation in C against 6 exact ones`;
      report({ what, figures: `${ms(inC)} / ${ms(warm)}`, ratio: inC / warm, atLeast });
      report({
        what: "The same, for the first call of a process",
        figures: `${ms(inC)} / ${ms(cold)}`,
        ratio: inC / cold,
      });
    }
  });
  for (const { name, run } of CASES) {
    const what = `Earthquake model, ${name} severe claims, exact, claims expected`;
    growth(what, import.meta.url, run, [10, 100]);
    growth(what, import.meta.url, run, [100, 1000]);
  }
}
