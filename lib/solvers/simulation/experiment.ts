/** What is simulated, as plain data from which any thread can build the same experiment, and the sums that come back. */
import type { Model } from "../../models/index.js";
import type { Notion } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";
import type { RedOrder } from "../problems.js";
import type { Estimator } from "./values.js";

/** Each point gives every line a finite reserve. With one line they are in increasing order. */
export type Points = number[][];

/**
 * What is read off each path. There is an output for each point or count, and with `byLine` for each line of each point.
 * `totals` has the company's reserve at each point. If it is given, a line is in red only while the company is solvent.
 */
export type Target =
  | { kind: "ruin"; points: Points; notion: Notion }
  | { kind: "red"; points: Points; order: RedOrder; byLine?: boolean; totals?: number[] }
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
  /** For each output, the sum of the observations and of their squares. */
  sums: Float64Array;
  squares: Float64Array;
  /** The same two sums for the loss without its largest source. See `unseenByManyClaims`. */
  rest: Float64Array;
}

/** One estimator, set up for one question. */
export interface Experiment {
  outputs: number;
  /** Observations are divided by this, which keeps the squares of tiny and huge ones within the range of a double. */
  unit: number;
  /** About how many steps one path takes. A step is one event of a plain path. */
  cost: number;
  /** Adds the observations of `paths` paths to `total`, which starts at 0. */
  run(random: Random, paths: number, total: PathSums): void;
  /** About what an outcome that no path has met yet could add to an output. It is counted as part of the error. */
  unseen(output: number, total: PathSums): number;
}

/** In this unit, the squares of all probabilities from 1e-300 to 1 are within the range of a double. */
export const PROBABILITY_UNIT = 1e-145;

/** Starting a path and reading it cost about as much as this many events. */
export const PATH_OVERHEAD = 3;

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

/** Notes a path's maximal loss without its largest source, as a fraction of the largest reserve. */
export function observeRest({ rest }: PathSums, fraction: number, weight: number): void {
  const loss = Math.min(fraction, 1) || 0;
  rest[0] += weight * loss;
  rest[1] += weight * loss * loss;
}

/**
 * Conditioning on the largest source does nothing for ruin by many claims of moderate size. That may be too rare for any
 * path to show it, and yet be the likelier way to ruin. This is a generous guess at its probability: an exponential tail
 * with the mean and the standard deviation of the losses without their largest source.
 */
export function unseenByManyClaims({ rest, paths }: PathSums, fraction: number): number {
  const mean = rest[0] / paths;
  const deviation = Math.sqrt(Math.max(rest[1] / paths - mean * mean, 0));
  return Math.min(1 / paths, Math.exp((mean - fraction) / deviation) || 0);
}
