/** The solvers for the distribution of the number of severe claims by a horizon. */
import { Decline, NOT_SPECIAL_CASE } from "../../../checks/decline.js";
import type { Gauge } from "../../../models/forms/gauge.js";
import type { CountDistribution } from "../../../numerics/counts.js";
import {
  type Curve,
  type CurveFunction,
  curveOf,
  type Estimate,
  flatCurve,
  ROUNDING,
} from "../../../numerics/estimate.js";
import { incompleteGamma, poissonMass } from "../../../numerics/gamma.js";
import { averagesOver, type ClaimCount, NO_CLAIMS, POISSON_ROUNDINGS } from "../../counts/count.js";
import { severeClaimCount } from "../../counts/index.js";
import { divide } from "../../counts/pieces.js";
import { spacingCountGiven } from "../../counts/spacings.js";
import { type CountProblem, SIX_DIGITS } from "../../problems.js";
import type { DirectSolver } from "../../solver.js";
import { byFormulas } from "./formulas.js";
import { byRecursion } from "./recursion.js";

/** The sum over the number of claims stops when all its later terms are below this fraction of it, or have underflowed. */
const TRUNCATION = 1e-12;
const UNDERFLOWED = 1e-310;

export const printedSpacings: DirectSolver<"severeClaims"> = {
  name: "printed-spacings",
  method: "exact",
  form: "severeClaims",
  horizon: "finite",
  assumes: "Exponential waits, and the option `by`",
  algorithm: "The sums that Biard, Lefèvre, Loisel and Nagaraja print, or their recursion, corrected",
  accuracy: "1e-9 by the recursion. The sums lose digits as the claims grow many",
  serves: {
    "severe-count"({ gauge, wait }, problem) {
      const rate = wait.exponentialRate;
      if (!(rate && problem.by && problem.horizon > 0)) return NOT_SPECIAL_CASE;
      return { at: (counts) => byPrintedMethod(gauge, rate * problem.horizon, problem, counts), warnings: [] };
    },
  },
};

export const poissonSpacings: DirectSolver<"severeClaims"> = {
  name: "poisson-spacings",
  method: "exact",
  form: "severeClaims",
  horizon: "finite",
  assumes: "Exponential waits",
  algorithm: "A Markov chain on the spacings into which the claims cut the horizon",
  accuracy: "1e-9",
  serves: {
    "severe-count"({ gauge, wait }, { horizon, given, by }) {
      if (!wait.exponentialRate || (by && horizon > 0)) return NOT_SPECIAL_CASE;
      const unconditional = (): ClaimCount => (given === 0 ? NO_CLAIMS : severeClaimCount(gauge, wait, horizon));
      const count = given ? spacingCountGiven(gauge, given, horizon) : unconditional();
      return { at: massesOf(count, maxSevere(gauge, horizon, given)), warnings: [] };
    },
  },
};

export const renewalCounts: DirectSolver<"severeClaims"> = {
  name: "renewal-counts",
  method: "exact",
  form: "severeClaims",
  horizon: "finite",
  assumes: "Other waits, and neither `given` nor `by`",
  algorithm: "The transform of the time of each severe claim, inverted by FFT with Richardson extrapolation",
  accuracy: "about 1e-8, absolute",
  serves: {
    "severe-count"({ gauge, wait }, { horizon, given, by }) {
      if (wait.exponentialRate) return NOT_SPECIAL_CASE;
      const option = by ? "by" : given === undefined ? undefined : "given";
      if (option) return new Decline("option", `exponential waits when "${option}" is set`, `leave out "${option}"`);
      const max = maxSevere(gauge, horizon, Infinity, wait.hasAtoms);
      return { at: massesOf(severeClaimCount(gauge, wait, horizon), max), warnings: [], tolerance: SIX_DIGITS };
    },
  },
};

/** The probability of each count. A count above `max` is impossible, and so has no error either. */
function massesOf(count: ClaimCount, max: number): CurveFunction["at"] {
  return (counts) => {
    const possible = Array.from(counts.filter((j) => j <= max));
    const masses = (distribution: CountDistribution): Estimate[] =>
      possible.map((j) => ({ value: distribution.masses[j - distribution.first] ?? 0, error: 0 }));
    const found = averagesOver(count, masses, () => 0);
    return curveOf(Array.from(counts, (_, i) => found[i] ?? { value: 0, error: 0 }));
  };
}

/** An earthquake takes `run` long waits. Floods take `run` short waits each, with a long one between any two. */
function maxSevere({ filledBy, threshold, run }: Gauge, horizon: number, claims = Infinity, hasAtoms = false): number {
  const { whole, spare } = divide(horizon, threshold);
  // Long waits can fill the horizon exactly only if they have an atom at the threshold.
  const longWaits = spare === 0 && !hasAtoms && whole > 0 ? whole - 1 : whole;
  return filledBy === "short" ? Math.min(longWaits + 1, (claims + 1) / (run + 1)) : Math.min(longWaits, claims) / run;
}

/** The paper's methods give the distribution for n claims in all. This averages them over n, which is Poisson with `mean`. */
function byPrintedMethod(
  gauge: Gauge,
  mean: number,
  { horizon, given, by }: CountProblem,
  counts: Float64Array,
): Curve {
  const recursion = byRecursion(gauge, horizon);
  const max = maxSevere(gauge, horizon, given);
  const total = flatCurve(counts.length);
  for (let n = by === "formulas" ? (given ?? 0) : 0; ; n++) {
    const conditional = by === "formulas" ? byFormulas(gauge, n, horizon) : recursion.next().value;
    const weight = given === undefined ? poissonMass(n, mean) : Number(n === given);
    const weightLeft = given === undefined ? incompleteGamma(n + 1).cdf(mean) : Number(n < given);
    let isDone = true;
    for (let i = 0; i < counts.length && counts[i] <= max; i++) {
      total.value[i] += weight * (conditional.value[counts[i]] ?? 0);
      total.error[i] += weight * (conditional.error[counts[i]] ?? 0);
      isDone &&= weightLeft <= Math.max(TRUNCATION * total.value[i], total.error[i], UNDERFLOWED);
    }
    if (!isDone) continue;
    return {
      value: total.value.map((probability) => Math.max(probability, 0)),
      error: total.error.map((error, i) =>
        counts[i] <= max ? error + weightLeft + POISSON_ROUNDINGS * ROUNDING * Math.abs(total.value[i]) : 0,
      ),
    };
  }
}
