/**
 * The number of severe claims under Poisson arrivals: M+ and M- of Biard, Lefèvre, Loisel and Nagaraja, and M, which is
 * M+ with a run of 1. The printed sums alternate and enumerate. This finds the same laws from positive terms, in a
 * time that is cubic in the number of claims at worst.
 *
 * The n arrivals cut the horizon into n + 1 pieces. Given how many whole thresholds those hold, every way of sharing
 * them out is equally likely, and M counts the waits that get any. Given M, the long and short waits come in a random
 * order. So one kind cuts the other into streaks, and the same two steps count the runs.
 */
import { WorkLimit } from "../../checks/work.js";
import type { Gauge } from "../../models/forms/gauge.js";
import { type CountDistribution, constantCount, maxCount, poissonDistribution } from "../../numerics/counts.js";
import { ROUNDING } from "../../numerics/estimate.js";
import { type ClaimCount, type CountEstimate, checkExpected, DROPPED } from "./count.js";
import { addOccupied, Pieces } from "./pieces.js";

/** The most claims, expected or given. The cost grows like their number times the logarithm of the floor, to the 3/2. */
export const MAX_SPACINGS = 5000;
const MAX_FAR_OUT = 2000;

const ADVICE = "use a shorter horizon";

export type Counted = "severe" | "ordinary";

/** The law depends on no amount, so a sweep over those, or over their dependence, finds it here. */
const remembered = new Map<string, CountEstimate>();
const MAX_REMEMBERED = 64;

export function spacingCount(gauge: Gauge, rate: number, horizon: number, counted: Counted): ClaimCount {
  return {
    distribution(floor) {
      checkExpected(rate * horizon, MAX_SPACINGS);
      if (floor < 1e-200) checkExpected(rate * horizon, MAX_FAR_OUT, "claims, for a probability this small,");
      const key = [gauge.filledBy, gauge.threshold, gauge.run, rate, horizon, counted, floor].join();
      const tally =
        remembered.get(key) ?? runsOf(gauge, poissonDistribution(rate * horizon, floor), horizon, counted, floor);
      remembered.delete(key);
      remembered.set(key, tally);
      if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value as string);
      return tally;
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
    work.declare(3 * (pieces.high - pieces.low) * row.masses.length, 0);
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
  const law = new Float64Array(max + 1);
  const isFlood = filledBy === "short";
  const step = counted === "severe" ? 1 : -1;
  /** For a flood, by the number of streaks: the law of the whole runs that they hold. */
  const byStreaks: Float64Array[] = [];

  // The gauge counts `items` waits, and the others part them into streaks.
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
        else if (isFlood) addOccupied({ into: law, origin, step }, count, 0, whole - k, weight, floor);
        else law[origin + step * (whole - k)] += weight;
      }
      work.declare(
        (high - low) * (isFlood && !isPooled ? 3 * (high - low + Math.sqrt(-count * Math.log(floor))) : 6),
        0,
      );
    }
  }
  byStreaks.forEach((weights, count) => {
    weights.forEach((weight, runs) => {
      if (weight > 0) addOccupied({ into: law, origin: 0, step: 1 }, count, 0, runs, weight, floor);
    });
  });
  return {
    ...trimmed(law, floor),
    relative: ROUNDING * (3000 + 100 * max),
    absolute: floor * DROPPED,
    reach: max + 1,
  };
}
