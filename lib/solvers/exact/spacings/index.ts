/** The exact route to the number of severe claims. */
import type { Distribution } from "../../../distributions/distribution.js";
import type { Gauge } from "../../../models/gauge.js";
import { poissonRate } from "../../../models/walk.js";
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
import { averagesOver, NO_CLAIMS } from "../../counts/count.js";
import { severeClaims } from "../../counts/index.js";
import { divide } from "../../counts/pieces.js";
import { spacingCountGiven } from "../../counts/spacings.js";
import { byFormulas } from "./formulas.js";
import { byRecursion } from "./recursion.js";

export interface CountQuestion {
  horizon: number;
  /** The number of claims of both kinds by the horizon, where that is known. */
  given?: number;
  /** One of the paper's two ways, in the place of the default. They need exponential waits. */
  by?: "formulas" | "recursion";
}

/** The probability as a function of the count, or why it cannot be found. */
export function exactSevereCount(gauge: Gauge, wait: Distribution, question: CountQuestion): CurveFunction | string {
  const { horizon, given, by } = question;
  const rate = poissonRate(wait);
  if (!rate && (by || given !== undefined)) return `"${by ? "by" : "given"}" needs exponential waits`;
  if (rate && by && horizon > 0)
    return { at: (counts: Float64Array) => printedWay(gauge, rate * horizon, question, counts), warnings: [] };

  const count = given
    ? spacingCountGiven(gauge, given, horizon)
    : given === 0
      ? NO_CLAIMS
      : severeClaims(gauge, wait, horizon);
  const max = mostSevere(gauge, horizon, given, wait.atoms().length === 0);
  const at = (counts: Float64Array): Curve => {
    const possible = Array.from(counts.filter((j) => j <= max));
    const masses = (distribution: CountDistribution): Estimate[] =>
      possible.map((j) => ({ value: distribution.masses[j - distribution.first] ?? 0, error: 0 }));
    const found = averagesOver(count, masses, () => 0);
    return curveOf(Array.from(counts, (_, i) => found[i] ?? { value: 0, error: 0 }));
  };
  return { at, warnings: [], tolerance: rate ? undefined : 1e-6 };
}

/** An earthquake takes `run` long waits. Floods take `run` short waits each, and a long one between. */
function mostSevere({ kind, threshold, run }: Gauge, horizon: number, claims = Infinity, isSmooth = true): number {
  const { whole, spare } = divide(horizon, threshold);
  // Long waits that fill the horizon exactly need an atom at the threshold.
  const longWaits = spare === 0 && isSmooth && whole > 0 ? whole - 1 : whole;
  return kind === "flood" ? Math.min(longWaits + 1, (claims + 1) / (run + 1)) : Math.min(longWaits, claims) / run;
}

function printedWay(gauge: Gauge, mean: number, { horizon, given, by }: CountQuestion, counts: Float64Array): Curve {
  const recursion = byRecursion(gauge, horizon);
  const max = mostSevere(gauge, horizon, given);
  const total = flatCurve(counts.length);
  for (let n = by === "formulas" ? (given ?? 0) : 0; ; n++) {
    const law = by === "formulas" ? byFormulas(gauge, n, horizon) : recursion.next().value;
    const weight = given === undefined ? poissonMass(n, mean) : Number(n === given);
    const later = given === undefined ? incompleteGamma(n + 1).cdf(mean) : Number(n < given);
    let isDone = true;
    for (let i = 0; i < counts.length && counts[i] <= max; i++) {
      total.value[i] += weight * (law.value[counts[i]] ?? 0);
      total.error[i] += weight * (law.error[counts[i]] ?? 0);
      isDone &&= later <= Math.max(1e-12 * total.value[i], total.error[i], 1e-310);
    }
    if (!isDone) continue;
    return {
      value: total.value.map((probability) => Math.max(probability, 0)),
      error: total.error.map((error, i) =>
        counts[i] <= max ? error + later + 3000 * ROUNDING * Math.abs(total.value[i]) : 0,
      ),
    };
  }
}
