/**
 * Searches for a timing rule that sorts the claims into two classes whose amounts differ. Each rule is scored by
 * Wilcoxon's rank-sum statistic. The best of many rules looks significant by luck alone, so its p-value gets Šidák's
 * correction, 1 − (1 − p)^m for m rules, which is safe however the normal statistics are correlated.
 */
import { dot } from "../../numerics/markov-chain.js";
import { normalSurvival } from "../../numerics/normal.js";
import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { countUpTo } from "../../numerics/search.js";
import { sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";
import { forEachTie, SIGNIFICANCE_LEVEL, waitsOf } from "./timing.js";
import { markClaims, TIMING_RULE_NAMES, TIMING_RULES, type TimingRule } from "./timing-rules.js";

/** With fewer claims in a class, the normal approximation to the rank-sum statistic is poor. */
const MIN_IN_CLASS = 10;

/** The quantiles that are tried as thresholds stop here, short of the longest wait, which no other wait exceeds. */
const MAX_QUANTILE = 0.99;

/** The threshold of a significant rule is refined this many times, each on a grid six times as fine as the last. */
const REFINEMENTS = 3;

/** The number of steps in each of those grids. */
const REFINEMENT_STEPS = 24;

/**
 * The first grid reaches this far to each side, in quantiles of the waits, which covers the gap to the next threshold
 * that was tried.
 */
const FIRST_REACH = 0.1;

/** Each later grid reaches two steps of the one before to each side. */
const REACH_FACTOR = 4 / REFINEMENT_STEPS;

/** The usual small prime of a polynomial hash. Any odd number would do. */
const HASH_MULTIPLIER = 31;

export interface RuleFinding extends TimingRule {
  /** In standard deviations. It is positive when the marked claims are the larger. */
  statistic: number;
  /** Corrected for all the rules that were tried, of all three kinds. */
  pValue: number;
  /** The share of the waits that reach the threshold. */
  longShare: number;
  /** The amounts of the unmarked claims, and then those of the marked ones. */
  classes: [Float64Array, Float64Array];
}

/**
 * The best rule of each kind that leaves enough claims in both classes, with the strongest evidence first. `ranks` are
 * the centred ranks of the amounts.
 */
export function searchRules(claims: Claims, ranks: Float64Array): { findings: RuleFinding[]; tried: number } {
  const waits = waitsOf(claims);
  if (waits.length < 2 * MIN_IN_CLASS) return { findings: [], tried: 0 };
  const order = shuffledWithinTies(claims, ranks).subarray(1);
  const scores = detrended(Float64Array.from(order, (i) => ranks[i]));
  const size = scores.length;
  const variance = dot(scores, scores) / (scores.length - 1);
  const marks = new Uint8Array(size);
  /** In standard deviations, or NaN if a class is too small. */
  const rankSumStatistic = (rule: TimingRule): number => {
    markClaims(rule, waits, marks);
    let count = 0;
    let total = 0;
    for (let i = 0; i < size; i++) {
      count += marks[i];
      total += marks[i] * scores[i];
    }
    return Math.min(count, size - count) < MIN_IN_CLASS
      ? Number.NaN
      : total / Math.sqrt((variance * count * (size - count)) / size) || 0;
  };
  const sorted = waits.toSorted();
  /** Thresholds half-way between distinct waits, near these quantiles of them. */
  const thresholdsAt = (fractions: number[]): number[] => {
    const places = fractions.map((fraction) => countUpTo(sorted, sorted[Math.floor(fraction * size)] ?? Infinity));
    return [...new Set(places)].filter((place) => place < size).map((place) => (sorted[place - 1] + sorted[place]) / 2);
  };
  const strongestFirst = (rules: TimingRule[]): (TimingRule & { statistic: number })[] =>
    rules
      .map((rule) => ({ ...rule, statistic: rankSumStatistic(rule) }))
      .filter(({ statistic }) => !Number.isNaN(statistic))
      .sort((a, b) => Math.abs(b.statistic) - Math.abs(a.statistic));
  const candidates = TIMING_RULE_NAMES.map((name) => {
    const { runs, quantileStep } = TIMING_RULES[name];
    const thresholds = thresholdsAt(range(quantileStep, MAX_QUANTILE, quantileStep));
    return strongestFirst(thresholds.flatMap((threshold) => runs.map((run) => ({ name, threshold, run }))));
  });
  const tried = sum(candidates.map(({ length }) => length));

  const findings = candidates.flatMap(([best]): RuleFinding[] => {
    if (!best) return [];
    const pValue = -Math.expm1(tried * Math.log1p(-Math.min(2 * normalSurvival(Math.abs(best.statistic)), 1)));
    let rule = best;
    for (
      let round = 0, reach = FIRST_REACH;
      pValue < SIGNIFICANCE_LEVEL && round < REFINEMENTS;
      round++, reach *= REACH_FACTOR
    ) {
      const centre = countUpTo(sorted, rule.threshold) / size;
      const near = thresholdsAt(
        range(0, REFINEMENT_STEPS).map((k) => Math.max(centre + reach * ((2 * k) / REFINEMENT_STEPS - 1), 0)),
      );
      [rule] = strongestFirst([rule, ...near.map((threshold) => ({ ...rule, threshold }))]);
    }
    markClaims(rule, waits, marks);
    const classOf = (marked: number): Float64Array =>
      Float64Array.from(
        order.filter((_, i) => marks[i] === marked),
        (i) => claims.amounts[i],
      );
    return [
      { ...rule, pValue, longShare: 1 - countUpTo(sorted, rule.threshold) / size, classes: [classOf(0), classOf(1)] },
    ];
  });
  return { findings: findings.sort((a, b) => Math.abs(b.statistic) - Math.abs(a.statistic)), tried };
}

/**
 * The claims' indices in order of time, with ties in random order. Of several claims on one day, only the first follows
 * a positive wait. So a file that lists each day's largest claim first would show a dependence that is not there.
 */
function shuffledWithinTies({ times }: Claims, ranks: Float64Array): Uint32Array {
  const order = new Uint32Array(times.length).map((_, i) => i);
  forEachTie(times, (start, end) => order.subarray(start, end).sort((a, b) => ranks[a] - ranks[b]));
  // The seed is a hash of the ranks, so one file always gives the same fit. A fixed seed would shuffle all files alike,
  // and any bias in that one shuffle would make the test reject more often than its level.
  const random = new Random(order.reduce((hash, i) => (Math.imul(hash, HASH_MULTIPLIER) + 2 * ranks[i]) | 0, 1) >>> 0);
  forEachTie(times, (start, end) => {
    const tied = order.subarray(start, end);
    for (let i = tied.length - 1; i > 0; i--) {
      const j = Math.floor(random.uniform() * (i + 1));
      [tied[i], tied[j]] = [tied[j], tied[i]];
    }
  });
  return order;
}

/**
 * The residuals from a least-squares line through the scores. If both the amounts and the claim rate grow over time,
 * large claims follow short waits, and without this step that would be mistaken for dependence.
 */
function detrended(scores: Float64Array): Float64Array {
  const places = scores.map((_, i) => i - (scores.length - 1) / 2);
  const mean = sum(scores) / scores.length;
  const slope = dot(places, scores) / dot(places, places);
  return scores.map((score, i) => score - mean - slope * places[i]);
}
