/** Tests of the Poisson model's assumptions: a steady rate, steady amounts, and claims that ignore their waits. */

import { incompleteGamma } from "../../numerics/gamma.js";
import { dot } from "../../numerics/markov-chain.js";
import { normalSurvival } from "../../numerics/normal.js";
import { centredRanks } from "../../numerics/ranks.js";
import { sum } from "../../numerics/sum.js";
import { DAY, isoDay, YEAR } from "../calendar.js";
import type { Claims } from "../claims.js";

/** The level of every test. */
export const SIGNIFICANCE_LEVEL = 0.05;

export interface TestResult {
  statistic: number;
  /** The chance of so large a statistic if the assumption holds. */
  pValue: number;
}

export interface Tests {
  /** Laplace's test, in standard deviations. It is positive when claims come faster. */
  rateTrend: TestResult;
  /** The rank correlation of date and amount. */
  amountTrend: TestResult;
  /** The variance of the counts in equal periods, over their mean. */
  dispersion: TestResult & { periods: number };
  /**
   * The rank correlation of a wait and the next claim, averaged over the orders that claims of one moment can take.
   * `asListed` takes them in the file's order.
   */
  waits: TestResult & { asListed: number };
  /** Rayleigh's test for a yearly season. The statistic runs from 0, for an even spread, to 1. It needs two years. */
  season?: TestResult;
  /** The longest stretch with no claim, in days. */
  silence: TestResult & { from: string; to: string };
}

/** The first moment observed, and the first one after. */
function endsOf({ window }: Claims): [number, number] {
  return [Date.parse(window.from), Date.parse(window.to) + DAY];
}

/** The wait before each claim but the first. */
export function waitsOf({ times }: Claims): Float64Array {
  return times.subarray(1).map((time, i) => time - times[i]);
}

/** Calls `visit` with each stretch of claims that share a moment. */
export function eachMoment(times: Float64Array, visit: (start: number, end: number) => void): void {
  for (let start = 0, end = 0; start < times.length; start = end) {
    while (end < times.length && times[end] === times[start]) end++;
    if (end - start > 1) visit(start, end);
  }
}

const twoSided = (z: number): number => Math.min(2 * normalSurvival(Math.abs(z)), 1);

/** `ranks` are those of the amounts. */
export function testTiming(claims: Claims, ranks: Float64Array): Tests {
  const [start, end] = endsOf(claims);
  const { length } = claims.times;
  // A claim known only by its day is put at noon.
  const places = claims.times.map((time) => (time + (time % DAY === 0 ? DAY / 2 : 0) - start) / (end - start));
  const z = (sum(places) / length - 0.5) * Math.sqrt(12 * length);
  const correlation = (a: Float64Array, b: Float64Array, spread = b): TestResult => {
    const statistic = dot(a, b) / Math.sqrt(dot(a, a) * dot(spread, spread)) || 0;
    return {
      statistic,
      pValue: twoSided((dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0) * Math.sqrt(Math.max(a.length - 1, 0))),
    };
  };
  const waits = centredRanks(waitsOf(claims));
  const averaged = ranks.slice();
  eachMoment(claims.times, (from, to) => averaged.fill(sum(ranks.subarray(from, to)) / (to - from), from, to));
  return {
    rateTrend: { statistic: z, pValue: twoSided(z) },
    amountTrend: correlation(centredRanks(claims.times), ranks),
    dispersion: dispersion(places, claims.window.years),
    waits: {
      ...correlation(waits, averaged.subarray(1), ranks.subarray(1)),
      asListed: correlation(waits, ranks.subarray(1)).statistic,
    },
    ...(claims.window.years >= 2 && { season: season(claims) }),
    silence: silence(claims),
  };
}

/** The periods are years, or quarters in a short record, but never so many that one expects less than a claim. */
function dispersion(places: Float64Array, years: number): Tests["dispersion"] {
  const periods = Math.max(Math.min(Math.round(years >= 5 ? years : 4 * years), places.length), 2);
  const counts = new Float64Array(periods);
  const mean = places.length / periods;
  for (const place of places) counts[Math.floor(place * periods)]++;
  const chiSquare = sum(counts.map((count) => (count - mean) ** 2 / mean));
  return {
    statistic: chiSquare / (periods - 1),
    pValue: incompleteGamma((periods - 1) / 2).survival(chiSquare / 2),
    periods,
  };
}

function season(claims: Claims): TestResult {
  const [start, end] = endsOf(claims).map((time) => (2 * Math.PI * time) / YEAR);
  const angles = claims.times.map((time) => (2 * Math.PI * time) / YEAR);
  // A window that is not whole years leans to one side by itself.
  const x = sum(angles.map(Math.cos)) / angles.length - (Math.sin(end) - Math.sin(start)) / (end - start);
  const y = sum(angles.map(Math.sin)) / angles.length + (Math.cos(end) - Math.cos(start)) / (end - start);
  return { statistic: Math.hypot(x, y), pValue: Math.exp(-angles.length * (x * x + y * y)) };
}

function silence(claims: Claims): Tests["silence"] {
  const [start, end] = endsOf(claims);
  const { times } = claims;
  let from = start;
  let to = times[0];
  for (let i = 0; i < times.length; i++)
    if ((times[i + 1] ?? end) - times[i] > to - from) {
      from = times[i];
      to = times[i + 1] ?? end;
    }
  // Rounding to days, and weekends and holidays when nothing is booked, explain this much of a gap.
  const unexplained = Math.max(to - from - 7 * DAY, 0) / (end - start);
  const pValue = Math.min((times.length + 1) * (1 - unexplained) ** times.length, 1);
  return { statistic: (to - from) / DAY, pValue, from: isoDay(from), to: isoDay(Math.min(to, end - DAY)) };
}
