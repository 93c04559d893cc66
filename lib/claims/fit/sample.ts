/** Amounts as distinct values with counts, which is the form that fitting and the bootstrap work on. */
import { discrete } from "../../distributions/discrete.js";
import { empirical } from "../../distributions/empirical.js";
import type { Law } from "../../distributions/index.js";
import { normalized, sum } from "../../numerics/sum.js";

/** Past this many distinct values, neighbours are merged, so that a million claims fit as fast as these. */
export const MAX_DISTINCT = 5000;
export const BINS = 4000;

export interface WeightedSample {
  /** In increasing order. */
  values: number[];
  /** Positive, and not always whole. */
  counts: number[];
}

/**
 * Merged values lie in one of BINS bins of equal ratio, and are replaced by their mean, so the total is kept.
 * No bin straddles `edge`, and the least amount, where Pareto's law starts, stays apart. Each amount counts once, or by its weight.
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
      !width ? key : key === -Infinity ? min : +(cost / count).toPrecision(14),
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

/** The law of one draw from the sample. */
export function empiricalOf(sample: WeightedSample): Law {
  const { values, counts } = sample;
  return counts.every(Number.isInteger) && sizeOf(sample) <= MAX_DISTINCT
    ? empirical({ values: values.flatMap((value, i) => new Array<number>(counts[i]).fill(value)) })
    : discrete({ values, probabilities: normalized(counts) });
}
