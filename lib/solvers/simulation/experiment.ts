/** What is simulated, as plain data that any thread can build the same experiment from, and what comes back. */
import type { Model } from "../../models/index.js";
import type { RedOrder } from "../../models/red.js";
import type { Notion } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";

export type Estimator = "plain" | "asmussen-kroese" | "large-source" | "tilting" | "ladder-heights";

/** Each point gives every line a finite reserve. With one line they are in increasing order. */
export type Points = number[][];

export type Target =
  | { kind: "ruin"; points: Points; notion: Notion }
  /** With `byLine` there is an output for each line of each point. */
  | { kind: "red"; points: Points; order: RedOrder; byLine?: boolean }
  | { kind: "count"; counts: number[] };

export interface Question {
  model: Model;
  horizon: number;
  target: Target;
}

export interface Design extends Question {
  estimator: Estimator;
}

/** Sums over paths, in units of the experiment's `unit`. */
export interface PathSums {
  paths: number;
  sums: Float64Array;
  squares: Float64Array;
  /** The weighted sum of the loss without its largest source, and of its square. See `unseenByMany`. */
  rest: Float64Array;
}

export interface Experiment {
  outputs: number;
  /** Keeps the squares of tiny and huge observations in range. */
  unit: number;
  /** About what one path costs, in events. */
  cost: number;
  /** Adds paths to an empty tally. */
  run(random: Random, paths: number, tally: PathSums): void;
  /** About what an outcome that no path has met yet could add to an output. It is counted as part of the error. */
  unseen(output: number, tally: PathSums): number;
}

/** The unit for a probability. */
export const TINY = 1e-145;

export function zeroSums(outputs: number, paths = 0): PathSums {
  return { paths, sums: new Float64Array(outputs), squares: new Float64Array(outputs), rest: new Float64Array(2) };
}

export function observe({ sums, squares }: PathSums, output: number, value: number): void {
  sums[output] += value;
  squares[output] += value * value;
}

export function addSums(total: PathSums, part: PathSums): void {
  total.paths += part.paths;
  for (const key of ["sums", "squares", "rest"] as const) {
    for (let i = 0; i < total[key].length; i++) total[key][i] += part[key][i];
  }
}

/** Notes a path's deepest loss without its largest source, as a fraction of the largest reserve. */
export function observeRest({ rest }: PathSums, fraction: number, weight: number): void {
  const loss = Math.min(fraction, 1) || 0;
  rest[0] += weight * loss;
  rest[1] += weight * loss * loss;
}

/**
 * Conditioning on the largest source does nothing for ruin by many middling claims, which may be too rare to be seen and
 * yet the likelier way. This is a generous guess at its chance: an exponential tail with the spread of the other losses.
 */
export function unseenByMany({ rest, paths }: PathSums, fraction: number): number {
  const mean = rest[0] / paths;
  const spread = Math.sqrt(Math.max(rest[1] / paths - mean * mean, 0));
  return Math.min(1 / paths, Math.exp((mean - fraction) / spread) || 0);
}
