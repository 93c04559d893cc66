/**
 * Searches for a rule on the waits that sorts the claims into two classes of different size. Each rule gets a rank-sum
 * statistic, and Šidák's bound, which holds however the statistics are correlated, allows for the number of rules tried.
 */
import { levelAfter } from "../../models/gauge.js";
import { dot } from "../../numerics/markov-chain.js";
import { normalSurvival } from "../../numerics/normal.js";
import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { countUpTo } from "../../numerics/search.js";
import { sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";
import { eachMoment, SIGNIFICANCE_LEVEL, waitsOf } from "./timing.js";

const MIN_IN_CLASS = 10;
const LONGEST_RUN = 5;

/** A rule that holds up has its threshold placed among ever closer waits, this many at a time. */
const REFINEMENTS = 3;
const PROBES = 24;

export interface TimingRule {
  kind: "threshold" | "earthquake" | "flood";
  /** In milliseconds. */
  threshold: number;
  run: number;
}

export interface RuleFinding extends TimingRule {
  /** In standard deviations. It is positive when the marked claims are the larger. */
  statistic: number;
  /** It allows for all the rules that were tried, of all three kinds. */
  pValue: number;
  /** The share of the waits that reach the threshold. */
  longShare: number;
  /** The amounts of the other claims, and of those that the rule marks: after a long wait, or severe. */
  classes: [Float64Array, Float64Array];
}

/** The best rule of each kind that leaves enough claims in both classes, strongest first. `ranks` are the amounts'. */
export function searchRules(claims: Claims, ranks: Float64Array): { findings: RuleFinding[]; tried: number } {
  const waits = waitsOf(claims);
  if (waits.length < 2 * MIN_IN_CLASS) return { findings: [], tried: 0 };
  const order = shuffledWithinMoments(claims, ranks).subarray(1);
  const scores = detrended(Float64Array.from(order, (i) => ranks[i]));
  const size = scores.length;
  const variance = dot(scores, scores) / (scores.length - 1);
  const marks = new Uint8Array(size);
  const strength = (rule: TimingRule): number => {
    mark(rule, waits, marks);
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
  /** Thresholds half-way between distinct waits, near these fractions of the way through them. */
  const cutsAt = (fractions: number[]): number[] => {
    const places = fractions.map((fraction) => countUpTo(sorted, sorted[Math.floor(fraction * size)] ?? Infinity));
    return [...new Set(places)].filter((place) => place < size).map((place) => (sorted[place - 1] + sorted[place]) / 2);
  };
  const measured = (rules: TimingRule[]): (TimingRule & { statistic: number })[] =>
    rules
      .map((rule) => ({ ...rule, statistic: strength(rule) }))
      .filter(({ statistic }) => !Number.isNaN(statistic))
      .sort((a, b) => Math.abs(b.statistic) - Math.abs(a.statistic));
  const rulesOf = (kind: TimingRule["kind"], runs: number[], step: number): TimingRule[] =>
    cutsAt(range(step, 0.99, step)).flatMap((threshold) => runs.map((run) => ({ kind, threshold, run })));
  // An earthquake rule with a run of 1 is the threshold rule.
  const candidates = [
    rulesOf("threshold", [1], 0.05),
    rulesOf("earthquake", range(2, LONGEST_RUN), 0.1),
    rulesOf("flood", range(1, LONGEST_RUN), 0.1),
  ].map(measured);
  const tried = sum(candidates.map(({ length }) => length));

  const findings = candidates.flatMap(([best]): RuleFinding[] => {
    if (!best) return [];
    const pValue = -Math.expm1(tried * Math.log1p(-Math.min(2 * normalSurvival(Math.abs(best.statistic)), 1)));
    let rule = best;
    for (let round = 0, reach = 0.1; pValue < SIGNIFICANCE_LEVEL && round < REFINEMENTS; round++, reach *= 4 / PROBES) {
      const centre = countUpTo(sorted, rule.threshold) / size;
      const near = cutsAt(range(0, PROBES).map((k) => Math.max(centre + reach * ((2 * k) / PROBES - 1), 0)));
      [rule] = measured([rule, ...near.map((threshold) => ({ ...rule, threshold }))]);
    }
    mark(rule, waits, marks);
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

function mark(rule: TimingRule, waits: Float64Array, marks: Uint8Array): void {
  const gauge = { ...rule, kind: rule.kind === "flood" ? rule.kind : ("earthquake" as const) };
  for (let [i, level] = [0, 0]; i < waits.length; i++) {
    level = levelAfter(gauge, level, waits[i] >= rule.threshold);
    marks[i] = Number(level === rule.run);
  }
}

/** The first claim of a day gets the long wait, so a file sorted by amount would feign dependence. This order cannot. */
function shuffledWithinMoments({ times }: Claims, ranks: Float64Array): Uint32Array {
  const order = new Uint32Array(times.length).map((_, i) => i);
  eachMoment(times, (start, end) => order.subarray(start, end).sort((a, b) => ranks[a] - ranks[b]));
  // The seed comes from the claims. One fixed seed would lean the same way for every file, and so raise the level.
  const random = new Random(order.reduce((hash, i) => (Math.imul(hash, 31) + 2 * ranks[i]) | 0, 1) >>> 0);
  eachMoment(times, (start, end) => {
    const tied = order.subarray(start, end);
    for (let i = tied.length - 1; i > 0; i--) {
      const j = Math.floor(random.uniform() * (i + 1));
      [tied[i], tied[j]] = [tied[j], tied[i]];
    }
  });
  return order;
}

/** Takes off the straight line through the scores. Inflation beside a rising rate would otherwise pass for dependence. */
function detrended(scores: Float64Array): Float64Array {
  const places = scores.map((_, i) => i - (scores.length - 1) / 2);
  const mean = sum(scores) / scores.length;
  const slope = dot(places, scores) / dot(places, places);
  return scores.map((score, i) => score - mean - slope * places[i]);
}
