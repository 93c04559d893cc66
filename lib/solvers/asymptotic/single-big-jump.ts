/**
 * Finite-time ruin at a large reserve, for regularly varying claims with any dependence (Biard's thesis, chapters 1 and 2).
 * Ruin comes from one large value, which the dependence may copy into several claims. So
 *
 *   ψ(u, t) ~ Σ E[q(N)] P(X > u + ct),
 *
 * summed over the classes with the heaviest tail, where N is the number of claims of the class by t, and q is the tail
 * coefficient of its dependence.
 */
import { Decline, NOT_SPECIAL_CASE, unmetAssumption } from "../../checks/decline.js";
import { type ClaimClass, lineCount } from "../../models/forms/process.js";
import { type CurveFunction, type Estimate, formulaCurve } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { averagesOver, type ClaimCount, NO_CLAIMS } from "../counts/count.js";
import { classCounts } from "../counts/index.js";
import { modulatedCount } from "../counts/modulated.js";
import { SIX_DIGITS } from "../problems.js";
import { servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";
import { coefficientOverflow, NOT_REGULARLY_VARYING } from "./heaviest.js";

/** A coefficient of 0 whose error is below this belongs to a class that cannot come. */
const IMPOSSIBLE = 1e-100;

/** A coefficient with a larger relative error has not even one digit. */
const MAX_RELATIVE_ERROR = 0.1;

/** The formula credits the whole premium and ignores ordinary claims. That is harmless beside a reserve this many times larger. */
const LARGE_BESIDE_PREMIUM = 10;

const RESERVE_TOO_SMALL =
  "the reserve is not large beside the premium income, so the formula may be far too low. Check it without a method";

export const singleBigJump: DirectSolver<"markovRenewal"> = {
  name: "single-big-jump",
  method: "asymptotic",
  form: "markovRenewal",
  horizon: "finite",
  assumes: "A regularly varying tail. If a gauge's ordinary claims have the heaviest, exponential waits",
  algorithm: "E[q(N)] P(X > u + ct), for the number N of claims and the tail coefficient q of their dependence",
  accuracy: "first order",
  serves: servesRuin(
    (form, { horizon }) => bigJumpFormula(form.classes, classCounts(form, horizon), form.premium * horizon),
    (reserve, { premium }, { horizon }) =>
      reserve < LARGE_BESIDE_PREMIUM * premium * horizon ? [RESERVE_TOO_SMALL] : [],
  ),
};

/** The premium earned by the horizon is random here, so the tail is taken at u, which is the same to first order. */
export const modulatedBigJump: DirectSolver<"markovModulated"> = {
  name: "modulated-big-jump",
  method: "asymptotic",
  form: "markovModulated",
  horizon: "finite",
  assumes: "One line, and a regularly varying tail",
  algorithm: "E[q(N)] P(X > u), summed over the states",
  accuracy: "first order",
  serves: servesRuin((form, { horizon }) => {
    if (lineCount(form) > 1) return NOT_SPECIAL_CASE;
    const counts = form.streams.map(({ state, rate }) => modulatedCount(form.environment, state, rate, horizon));
    return bigJumpFormula(form.streams, counts, 0);
  }),
};

type DependentClaims = Pick<ClaimClass, "claim" | "structure">;

/** `earned` is added to the reserve. */
function bigJumpFormula(
  classes: readonly DependentClaims[],
  counts: (ClaimCount | Decline)[],
  earned: number,
): CurveFunction | Decline {
  const possible = [...classes.keys()].filter((i) => counts[i] !== NO_CLAIMS);
  for (const index of new Set(possible.map((i) => classes[i].claim.tailIndex).sort((a, b) => a - b))) {
    if (index === Infinity) return NOT_REGULARLY_VARYING;
    const heaviest = possible.filter((i) => classes[i].claim.tailIndex === index);
    const unknown = heaviest.map((i) => counts[i]).find((count) => count instanceof Decline);
    if (unknown) return unknown;
    const terms = heaviest.map((i) => ({
      ...coefficientOf(classes[i], counts[i] as ClaimCount),
      claim: classes[i].claim,
    }));
    const total = sum(terms.map(({ value }) => value));
    const error = sum(terms.map((term) => term.error));
    if (!(total < Infinity)) throw coefficientOverflow(index);
    if (total === 0 && error < IMPOSSIBLE) continue;
    if (!(error < MAX_RELATIVE_ERROR * total))
      return unmetAssumption("claims with the heaviest tail that are not too rare to be counted by this horizon");
    const rough = `the formula's coefficient is known only to a relative ${(error / total).toExponential(1)}`;
    return {
      at: formulaCurve((reserve) => sum(terms.map(({ value, claim }) => value * claim.survival(reserve + earned)))),
      warnings: error > SIX_DIGITS * total ? [rough] : [],
    };
  }
  return { at: formulaCurve(() => 0), warnings: [] };
}

/** E[q(N)]. */
function coefficientOf({ claim: { tailIndex }, structure }: DependentClaims, count: ClaimCount): Estimate {
  if (structure.isTailIndependent && count.mean) return { value: count.mean(), error: 0 };
  // q(n) is at most n to this power, which bounds what the counts that are left out could add.
  const power = structure.isTailIndependent ? 1 : Math.max(tailIndex, 1);
  const [coefficient] = averagesOver(
    count,
    (distribution) => [structure.tailCoefficient(distribution, tailIndex)],
    (n) => power * Math.log(n + 1),
  );
  return coefficient;
}
