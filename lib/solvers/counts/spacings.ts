/**
 * The number of severe claims under Poisson arrivals: M+ and M- of Biard, Lefèvre, Loisel and Nagaraja, and M, which is
 * M+ with a run of 1. The paper's sums have alternating signs and a great many terms. This finds the same
 * distributions from positive terms, in a time that is at worst cubic in the number of claims.
 *
 * The n arrivals cut the horizon into n + 1 pieces. Given how many whole thresholds those hold, every way of sharing
 * them out is equally likely, and M counts the waits that get any. Given M, the long and short waits come in a random
 * order. So the waits of one kind cut those of the other into streaks, and the same two steps count the runs.
 */
import { WorkLimit } from "../../checks/work.js";
import type { Gauge } from "../../models/forms/gauge.js";
import { type CountDistribution, constantCount, maxCount, poissonDistribution } from "../../numerics/counts.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { type ClaimCount, type CountEstimate, checkExpected, MAX_DROPPED_TERMS, POISSON_ROUNDINGS } from "./count.js";
import { addOccupied, Pieces } from "./pieces.js";

/** The most claims, expected or given. For n claims the cost grows like (n |ln floor|)^(3/2). */
export const MAX_SPACINGS = 5000;

/** Below this floor the same cost allows fewer claims. */
const DEEP_FLOOR = 1e-200;
const MAX_DEEP_SPACINGS = 2000;

/** In multiply-adds, the cost of one hypergeometric mass, and of one mass in a cut. */
const OCCUPANCY_COST = 3;
const CUT_COST = 6;

/** A cautious allowance for the roundings that each claim adds to a mass, through its cuts and sums. */
const ROUNDINGS_PER_CLAIM = 100;

const ADVICE = "use a shorter horizon";

export type Counted = "severe" | "ordinary";

/** The most recently used distributions. They do not depend on the claim amounts, so a sweep over those reuses them. */
const cache = new Map<string, CountEstimate>();
const MAX_CACHED = 64;

export function spacingCount(gauge: Gauge, rate: number, horizon: number, counted: Counted): ClaimCount {
  return {
    distribution(floor) {
      checkExpected(rate * horizon, MAX_SPACINGS);
      if (floor < DEEP_FLOOR) checkExpected(rate * horizon, MAX_DEEP_SPACINGS, "claims, for a probability this small,");
      const key = [gauge.filledBy, gauge.threshold, gauge.run, rate, horizon, counted, floor].join();
      const estimate =
        cache.get(key) ?? runsOf(gauge, poissonDistribution(rate * horizon, floor), horizon, counted, floor);
      cache.delete(key);
      cache.set(key, estimate);
      if (cache.size > MAX_CACHED) cache.delete(cache.keys().next().value as string);
      return estimate;
    },
  };
}

/** The severe claims, given that there are `claims` in all. */
export function spacingCountGiven(gauge: Gauge, claims: number, horizon: number): ClaimCount {
  return { distribution: (floor) => runsOf(gauge, constantCount(claims), horizon, "severe", floor) };
}

/** For each n that `claims` covers, m ↦ P(N = n, M = m). */
function longWaits(
  claims: CountDistribution,
  horizon: number,
  threshold: number,
  floor: number,
  work: WorkLimit,
): CountDistribution[] {
  const pieces = new Pieces(horizon, threshold, 0);
  const target = { into: new Float64Array(maxCount(claims) + 1), origin: 0, step: 1 as const };
  return Array.from(claims.masses, (probability, i) => {
    const n = claims.first + i;
    while (pieces.count <= n) pieces.cut(floor);
    for (let k = pieces.low; k <= pieces.high; k++) {
      const weight = probability * pieces.masses[k];
      if (weight >= floor) addOccupied(target, n, 1, pieces.whole - k, weight, floor);
    }
    const row = trimmed(target.into, floor);
    target.into.fill(0);
    work.declare(OCCUPANCY_COST * (pieces.high - pieces.low) * row.masses.length, 0);
    return row;
  });
}

function trimmed(masses: Float64Array, floor: number): CountDistribution {
  let first = 0;
  let end = masses.length;
  while (end > 0 && masses[end - 1] < floor) end--;
  while (first < end && masses[first] < floor) first++;
  return { first, masses: masses.slice(first, end) };
}

function runsOf(
  { filledBy, threshold, run }: Gauge,
  claims: CountDistribution,
  horizon: number,
  counted: Counted,
  floor: number,
): CountEstimate {
  const work = new WorkLimit(ADVICE);
  const rows = longWaits(claims, horizon, threshold, floor, work);
  const max = maxCount(claims);
  const countMasses = new Float64Array(max + 1);
  const isFlood = filledBy === "short";
  const step = counted === "severe" ? 1 : -1;
  /** For a flood, by the number of streaks: the distribution of the whole runs that they hold. */
  const byStreaks: Float64Array[] = [];

  // `items` waits are of the kind that fills the gauge, and the other waits divide them into streaks.
  for (let items = 0; items <= max; items++) {
    let streaks: Pieces | undefined;
    for (let n = Math.max(items, claims.first); n <= max; n++) {
      const { first, masses } = rows[n - claims.first];
      const at = (isFlood ? n - items : items) - first;
      if (at < 0 || at >= masses.length) continue;
      streaks ??= new Pieces(items, run, 1);
      while (streaks.count <= n - items) streaks.cut(floor);
      const { count, whole, low, high } = streaks;
      const origin = step > 0 ? 0 : n;
      const isPooled = isFlood && step > 0;
      if (isPooled) byStreaks[count] ??= new Float64Array(Math.floor(max / run) + 1);
      for (let k = low; k <= high; k++) {
        const weight = masses[at] * streaks.masses[k];
        if (weight < floor) continue;
        if (isPooled) byStreaks[count][whole - k] += weight;
        else if (isFlood) addOccupied({ into: countMasses, origin, step }, count, 0, whole - k, weight, floor);
        else countMasses[origin + step * (whole - k)] += weight;
      }
      work.declare(
        (high - low) *
          (isFlood && !isPooled ? OCCUPANCY_COST * (high - low + Math.sqrt(-count * Math.log(floor))) : CUT_COST),
        0,
      );
    }
  }
  byStreaks.forEach((weights, count) => {
    weights.forEach((weight, runs) => {
      if (weight > 0) addOccupied({ into: countMasses, origin: 0, step: 1 }, count, 0, runs, weight, floor);
    });
  });
  return {
    ...trimmed(countMasses, floor),
    relative: ROUNDING * (POISSON_ROUNDINGS + ROUNDINGS_PER_CLAIM * max),
    absolute: floor * MAX_DROPPED_TERMS,
    lastCount: max + 1,
  };
}
