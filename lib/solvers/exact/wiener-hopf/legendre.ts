/** Legendre's polynomials, shifted to [0, 1] and scaled to be orthonormal there. They are written e[k]. */
import { gaussRule } from "../../../numerics/gauss.js";

/** No series has more terms than this. */
const MAX_TERMS = 32;

/** e[k] at 1, which is its largest value. */
export const NORMS = Float64Array.from({ length: MAX_TERMS + 1 }, (_, k) => Math.sqrt(2 * k + 1));

/** The recurrence is x e[k] = STEPS[k + 1] e[k + 1] + STEPS[k] e[k - 1], for x = 2t - 1. */
const STEPS = NORMS.map((norm, k) => (k > 0 ? k / (norm * NORMS[k - 1]) : 0));
const INVERSE_STEPS = STEPS.map((step) => 1 / step);

/** For k > 0, the integral of e[k] from 0 to t is HALVES[k] e[k + 1](t) - HALVES[k - 1] e[k - 1](t). */
export const HALVES = NORMS.subarray(1).map((next, k) => 1 / (2 * NORMS[k] * next));

/** Writes the first `count` polynomials at t into `into`. */
export function basisAt(t: number, count: number, into: Float64Array): Float64Array {
  const x = 2 * t - 1;
  let before = 0;
  let current = 1;
  for (let k = 0; k < count; k++) {
    into[k] = current;
    const next = (x * current - STEPS[k] * before) * INVERSE_STEPS[k + 1];
    before = current;
    current = next;
  }
  return into;
}

const scratch = new Float64Array(MAX_TERMS + 1);

export function seriesAt(series: Float64Array, t: number): number {
  basisAt(t, series.length, scratch);
  let total = 0;
  for (let k = 0; k < series.length; k++) total += series[k] * scratch[k];
  return total;
}

/** The first `count` terms of the integral of a series from t to 1. The series needs one term more. */
export function integralToEnd(series: Float64Array, count: number): Float64Array {
  return new Float64Array(count).map(
    (_, k) => series[k + 1] * HALVES[k] + (k > 0 ? -series[k - 1] * HALVES[k - 1] : series[0] / 2),
  );
}

/** From the integrals of a function times each e[k], those of the function times each derivative e'[k]. */
export function againstDerivatives(moments: Float64Array): Float64Array {
  const result = new Float64Array(moments.length);
  const sums = [0, 0];
  for (let k = 1; k < moments.length; k++) {
    sums[k % 2] += NORMS[k - 1] * moments[k - 1];
    result[k] = 2 * NORMS[k] * sums[k % 2];
  }
  return result;
}

/** A Gauss rule on [0, 1]. `weighted[q * count + k]` is the weight of node q times e[k] there. */
export interface UnitRule {
  nodes: Float64Array;
  weights: Float64Array;
  weighted: Float64Array;
}

const rules = new Map<number, UnitRule>();

export function unitRule(count: number): UnitRule {
  let rule = rules.get(count);
  if (rule) return rule;
  const { nodes, weights } = gaussRule(count);
  rule = {
    nodes: Float64Array.from(nodes, (x) => (x + 1) / 2),
    weights: Float64Array.from(weights),
    weighted: new Float64Array(count * count),
  };
  for (let q = 0; q < count; q++) {
    basisAt(rule.nodes[q], count, scratch);
    for (let k = 0; k < count; k++) rule.weighted[q * count + k] = weights[q] * scratch[k];
  }
  rules.set(count, rule);
  return rule;
}

/** The series that equals `f` at the nodes of the Gauss rule. */
export function seriesOf(f: (t: number) => number, count: number): Float64Array {
  const { nodes, weighted } = unitRule(count);
  const series = new Float64Array(count);
  for (let q = 0; q < count; q++) {
    const value = f(nodes[q]);
    for (let k = 0; k < count; k++) series[k] += value * weighted[q * count + k];
  }
  return series;
}

/** A bound on the sum of the terms from `first` on, anywhere in [0, 1]. */
export function sizeFrom(series: Float64Array, first: number): number {
  let total = 0;
  for (let k = first; k < series.length; k++) total += Math.abs(series[k]) * NORMS[k];
  return total;
}
