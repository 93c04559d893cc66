/** Tests of the Poisson model's assumptions: a steady rate, steady amounts, and amounts independent of the waits. */

import { incompleteGamma } from "../../numerics/gamma.js";
import { dot } from "../../numerics/markov-chain.js";
import { normalSurvival } from "../../numerics/normal.js";
import { centredRanks } from "../../numerics/ranks.js";
import { sum } from "../../numerics/sum.js";
import { DAY, isoDay, YEAR } from "../calendar.js";
import type { Claims } from "../claims.js";

/** Every test uses the conventional 5%. */
export const SIGNIFICANCE_LEVEL = 0.05;

/** In a shorter record a season cannot be told from a trend or a single burst of claims. */
const MIN_YEARS_FOR_SEASON = 2;

/** A shorter record has too few yearly counts to estimate their variance, so it is counted by quarters. */
const MIN_YEARS_FOR_YEARLY_COUNTS = 5;

/**
 * Rounding to days, and weekends and holidays when nothing is booked, can explain this much of a gap between claims.
 */
const EXPLAINED_GAP = 7 * DAY;

/** The result of one statistical test. */
export interface TestResult {
  /** The test statistic. Each test says what it measures. */
  statistic: number;
  /** The probability of a statistic at least this extreme, if the assumption under test holds. */
  pValue: number;
}

/** Tests of the compound Poisson model's assumptions. A p-value below 0.05 is evidence against the assumption. */
export interface Tests {
  /** Laplace's test for a trend in the claim rate. The statistic is in standard deviations, and positive for a rise. */
  rateTrend: TestResult;
  /** A test for a trend in the amounts. The statistic is Spearman's rank correlation of date and amount. */
  amountTrend: TestResult;
  /** A test for over-dispersion. The statistic is the variance of the counts in equal periods, over their mean. */
  dispersion: TestResult & {
    /** The number of periods. They are about a year long, or a quarter in a record of less than five years. */
    periods: number;
  };
  /**
   * A test for dependence between an inter-claim time and the claim that ends it. The statistic is their rank
   * correlation, averaged over the possible orders of claims that have the same time.
   */
  waits: TestResult & {
    /** The rank correlation with those claims in the file's order. */
    asListed: number;
  };
  /**
   * Rayleigh's test for a yearly season. The statistic runs from 0, for an even spread, to 1. It is missing for a
   * record of less than two years.
   */
  season?: TestResult;
  /** A test for a hole in the record. The statistic is the length of the longest period with no claim, in days. */
  silence: TestResult & {
    /** The ISO date on which that period starts. */
    from: string;
    /** The ISO date on which it ends. */
    to: string;
  };
}

/** The times at which the observation period starts and ends. It ends at the midnight after its last day. */
function endsOf({ window }: Claims): [number, number] {
  return [Date.parse(window.from), Date.parse(window.to) + DAY];
}

/** The wait before each claim but the first. */
export function waitsOf({ times }: Claims): Float64Array {
  return times.subarray(1).map((time, i) => time - times[i]);
}

/** Calls `visit` with the range of indices of each group of two or more claims that have the same time. */
export function forEachTie(times: Float64Array, visit: (start: number, end: number) => void): void {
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
  // At a steady rate the places are uniform on (0, 1), with mean 1/2 and variance 1/12.
  const z = (sum(places) / length - 0.5) * Math.sqrt(12 * length);
  // When `b` holds ranks averaged over ties, `spread` holds the original ones, which scale the statistic.
  const correlation = (a: Float64Array, b: Float64Array, spread = b): TestResult => {
    const statistic = dot(a, b) / Math.sqrt(dot(a, a) * dot(spread, spread)) || 0;
    return {
      statistic,
      pValue: twoSided((dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0) * Math.sqrt(Math.max(a.length - 1, 0))),
    };
  };
  const waits = centredRanks(waitsOf(claims));
  const averaged = ranks.slice();
  forEachTie(claims.times, (from, to) => averaged.fill(sum(ranks.subarray(from, to)) / (to - from), from, to));
  return {
    rateTrend: { statistic: z, pValue: twoSided(z) },
    amountTrend: correlation(centredRanks(claims.times), ranks),
    dispersion: dispersion(places, claims.window.years),
    waits: {
      ...correlation(waits, averaged.subarray(1), ranks.subarray(1)),
      asListed: correlation(waits, ranks.subarray(1)).statistic,
    },
    ...(claims.window.years >= MIN_YEARS_FOR_SEASON && { season: season(claims) }),
    silence: silence(claims),
  };
}

/** The periods are years, or quarters in a short record, but there are never more periods than claims. */
function dispersion(places: Float64Array, years: number): Tests["dispersion"] {
  const periods = Math.max(
    Math.min(Math.round(years >= MIN_YEARS_FOR_YEARLY_COUNTS ? years : 4 * years), places.length),
    2,
  );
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
  // A window that is not a whole number of years covers some seasons more than others. The mean direction that evenly
  // spread claims would then have is subtracted.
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
  const unexplained = Math.max(to - from - EXPLAINED_GAP, 0) / (end - start);
  // Each of the n + 1 gaps between n uniform points exceeds g with probability (1 − g)^n. The p-value is their sum.
  const pValue = Math.min((times.length + 1) * (1 - unexplained) ** times.length, 1);
  return { statistic: (to - from) / DAY, pValue, from: isoDay(from), to: isoDay(Math.min(to, end - DAY)) };
}
