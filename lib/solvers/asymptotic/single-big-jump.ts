/**
 * Ruin by a horizon at a large reserve, for regularly varying claims with any dependence (Biard's thesis, chapters 1 and
 * 2). Ruin comes from one large value, so ψ(u, t) ~ Σ E[q(N)] P(X > u + ct), over the classes with the heaviest tail.
 */
import { Refusal } from "../../checks/refusal.js";
import type { ClaimClass } from "../../models/process.js";
import { type CurveFunction, type Estimate, formulaCurve } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { averagesOver, type ClaimCount, NO_CLAIMS } from "../counts/count.js";

export const NOT_REGULAR =
  "the formula needs claims with a regularly varying tail (pareto, lomax, burr, loggamma, or generalized-pareto of " +
  "positive shape), and no claim that can come by the horizon has one";

/** `earned` is added to the reserve. Returns the formula, or why it does not apply. */
export function oneLargeValue(
  classes: ClaimClass[],
  counts: (ClaimCount | string)[],
  earned: number,
): CurveFunction | string {
  const possible = [...classes.keys()].filter((i) => counts[i] !== NO_CLAIMS);
  for (const shape of new Set(possible.map((i) => classes[i].claim.tailIndex).sort((a, b) => a - b))) {
    if (shape === Infinity) return NOT_REGULAR;
    const heaviest = possible.filter((i) => classes[i].claim.tailIndex === shape);
    const unknown = heaviest.map((i) => counts[i]).find((count) => typeof count === "string");
    if (unknown) return unknown;
    const terms = heaviest.map((i) => ({ ...coefficientOf(classes[i], counts[i] as ClaimCount), ...classes[i] }));
    const total = sum(terms.map(({ value }) => value));
    const error = sum(terms.map((term) => term.error));
    if (!(total < Infinity)) throw new Refusal(`the tail coefficient is too large for a double at tail index ${shape}`);
    // A class that cannot come leaves the next heaviest in charge.
    if (total === 0 && error < 1e-100) continue;
    if (!(error < total / 10)) return "claims with the heaviest tail are too rare by this horizon to be counted";
    const rough = `the formula's coefficient is known only to a relative ${(error / total).toExponential(1)}`;
    return {
      at: formulaCurve((reserve) => sum(terms.map(({ value, claim }) => value * claim.survival(reserve + earned)))),
      warnings: error > 1e-6 * total ? [rough] : [],
    };
  }
  return { at: formulaCurve(() => 0), warnings: [] };
}

function coefficientOf({ claim: { tailIndex }, structure }: ClaimClass, count: ClaimCount): Estimate {
  if (structure.isTailIndependent && count.mean) return { value: count.mean(), error: 0 };
  const power = structure.isTailIndependent ? 1 : Math.max(tailIndex, 1);
  const [coefficient] = averagesOver(
    count,
    (distribution) => [structure.tailCoefficient(distribution, tailIndex)],
    (n) => power * Math.log(n + 1),
  );
  return coefficient;
}
