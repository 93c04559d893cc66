/** Exact curves in the classical model, beside R's actuar. */
import { execFileSync, spawnSync } from "node:child_process";
import { exponential, gamma, type Law, lomax, range, ruinProbability } from "../lib/index.js";
import { hasTool, ms, report, sourceFile, times } from "./measure.js";

/** The reserves in each curve, as in actuar.R. */
const POINTS = 1000;

/** Both programs are exact for Erlang claims, so their curves may differ by no more than this relative error. */
const AGREEMENT = 1e-7;

/** A value may pass one of actuar's bounds by this much, since at a reserve of 0 it lies on the bound. */
const ROUNDING = 1e-12;

function hasActuar(): boolean {
  return spawnSync("Rscript", ["-e", "library(actuar)"]).status === 0;
}

/** actuar's time, and its curve or its two bounds end to end. */
function actuar(task: string, size: number): number[] {
  const printed = execFileSync("Rscript", [sourceFile("actuar.R"), task, String(size)], { encoding: "utf8" });
  return printed.trim().split("\n").map(Number);
}

function curve(claim: Law, top: number): () => number[] {
  const reserve = range(0, POINTS - 1).map((i) => (top * i) / (POINTS - 1));
  return () =>
    ruinProbability({ kind: "renewal", premium: 1.2, wait: exponential({ rate: 1 }), claim }, { reserve }).value;
}

export function benchActuar(): void {
  if (!hasTool(hasActuar, ["r-cran-actuar"])) return;
  const compare = (what: string, theirs: number, run: () => unknown, atLeast: number): void => {
    const [ours] = times(run);
    report({ what, figures: `${ms(theirs)} / ${ms(ours)}`, ratio: theirs / ours, atLeast });
  };
  for (const [phases, atLeast] of [
    [3, 5],
    [50, 20],
  ]) {
    const [theirs, ...values] = actuar("erlang", phases);
    const run = curve(gamma({ shape: phases, rate: phases }), 50);
    if (run().some((psi, i) => !(Math.abs(psi / values[i] - 1) < AGREEMENT)))
      throw new Error("actuar has another curve");
    compare(`Erlang claims, ${phases} phases: \`actuar::ruin\` against ruinlab`, theirs, run, atLeast);
  }
  const [theirs, ...bounds] = actuar("lomax", 2 ** 15);
  const run = curve(lomax({ shape: 2, scale: 1 }), 1000);
  const values = run();
  if (values.some((psi, i) => !(psi > bounds[i] - ROUNDING && psi < bounds[POINTS + i] + ROUNDING))) {
    throw new Error("the curve is outside actuar's bounds");
  }
  const width = Math.max(...values.map((psi, i) => (bounds[POINTS + i] - bounds[i]) / psi)).toExponential(0);
  compare(`Lomax claims: actuar's Beekman bounds, up to ${width} apart, against ruinlab to 1e-6`, theirs, run, 20);
}
