/** Amounts as distinct values with counts, which is the form that fitting and the bootstrap work on. */
import { discrete } from "../../distributions/discrete.js";
import { empirical } from "../../distributions/empirical.js";
import type { Law } from "../../distributions/index.js";
import { normalized, sum } from "../../numerics/sum.js";

/** Past this many distinct values, neighbours are merged, so that the time to fit stops growing with the claims. */
export const MAX_DISTINCT = 5000;

/** They are merged into this many bins. Even over ten orders of magnitude, a bin is then only 0.6% wide. */
export const BINS = 4000;

/** A bin's mean is rounded to this many digits, so that a bin of equal amounts gives that amount back exactly. */
const MEAN_DIGITS = 14;

export interface WeightedSample {
  /** In increasing order. */
  values: number[];
  /** Positive, and not always whole. */
  counts: number[];
}

/**
 * Each amount counts once, or by its weight. If there are too many distinct amounts, they are put in bins of equal
 * width on a logarithmic scale, and each bin is replaced by its mean, which keeps the total. No bin straddles `edge`,
 * where the tail starts. The smallest amount has a bin to itself, since it is the estimate of Pareto's minimum.
 */
export function sampleOf(amounts: ArrayLike<number>, edge: number, weights?: ArrayLike<number>): WeightedSample {
  let min = Infinity;
  let max = 0;
  const distinct = new Set<number>();
  for (let i = 0; i < amounts.length; i++) {
    min = Math.min(min, amounts[i]);
    max = Math.max(max, amounts[i]);
    if (distinct.size <= MAX_DISTINCT) distinct.add(amounts[i]);
  }
  const width = distinct.size > MAX_DISTINCT ? Math.log(max / min) / BINS : 0;
  const origin = edge > 0 && edge < Infinity ? edge : min;
  const binOf = (amount: number): number => (amount === min ? -Infinity : Math.ceil(Math.log(amount / origin) / width));
  const bins = new Map<number, { count: number; cost: number }>();
  for (let i = 0; i < amounts.length; i++) {
    const key = width ? binOf(amounts[i]) : amounts[i];
    const bin = bins.get(key) ?? { count: 0, cost: 0 };
    bins.set(key, bin);
    bin.count += weights?.[i] ?? 1;
    bin.cost += (weights?.[i] ?? 1) * amounts[i];
  }
  const ordered = [...bins].sort(([a], [b]) => a - b);
  return {
    values: ordered.map(([key, { count, cost }]) =>
      !width ? key : key === -Infinity ? min : +(cost / count).toPrecision(MEAN_DIGITS),
    ),
    counts: ordered.map(([, { count }]) => count),
  };
}

export function sizeOf({ counts }: WeightedSample): number {
  return sum(counts);
}

export function meanOf({ values, counts }: WeightedSample, of: (value: number) => number): number {
  let total = 0;
  let size = 0;
  for (let i = 0; i < values.length; i++) {
    total += counts[i] * of(values[i]);
    size += counts[i];
  }
  return total / size;
}

/** The values up to `edge`, and those above it. */
export function splitAt({ values, counts }: WeightedSample, edge: number): [WeightedSample, WeightedSample] {
  const cut = values.findLastIndex((value) => value <= edge) + 1;
  return [
    { values: values.slice(0, cut), counts: counts.slice(0, cut) },
    { values: values.slice(cut), counts: counts.slice(cut) },
  ];
}

export function pooled(samples: WeightedSample[], edge: number): WeightedSample {
  if (samples.length === 1) return samples[0];
  return sampleOf(
    samples.flatMap(({ values }) => values),
    edge,
    samples.flatMap(({ counts }) => counts),
  );
}

/** The sample's empirical distribution. */
export function empiricalOf(sample: WeightedSample): Law {
  const { values, counts } = sample;
  return counts.every(Number.isInteger) && sizeOf(sample) <= MAX_DISTINCT
    ? empirical({ values: values.flatMap((value, i) => new Array<number>(counts[i]).fill(value)) })
    : discrete({ values, probabilities: normalized(counts) });
}
