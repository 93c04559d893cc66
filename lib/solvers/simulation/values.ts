/** What the simulation solver is given besides its problem, and what it gives back. */
import type { Model } from "../../models/index.js";

/**
 * How a simulation estimates its value:
 *
 * - `plain` draws from the model itself.
 * - `asmussen-kroese` conditions on all but the largest claim, for heavy tails.
 * - `large-source` makes one claim of each path large on purpose, and weights the path.
 * - `tilting` is importance sampling by an exponential change of measure.
 * - `ladder-heights` conditions on all but the largest ladder height, for ultimate ruin under heavy tails.
 */
export type Estimator = "plain" | "asmussen-kroese" | "large-source" | "tilting" | "ladder-heights";

/** The options that only a simulation reads. */
export interface SimulationOptions {
  /** The same seed gives the same digits, on any number of threads. The default is 1. Only a simulation reads it. */
  seed?: number;
  /** The most paths to draw. The default is as many as one thread draws in about half a minute. Only a simulation reads it. */
  paths?: number;
  /** The default is the one that does best in a short trial. Only a simulation reads it. */
  estimator?: Estimator;
}

/** @internal */
export interface Sampling extends SimulationOptions {
  /** Worker threads rebuild the forms from the plain data. */
  model: Model;
  /** The reserves or counts of a curve, as they were asked for. */
  points: readonly number[];
}

/** @internal */
export interface SimulatedValues {
  value: number[];
  standardError: number[];
  upperBound?: number[];
  paths: number;
  estimator: Estimator;
  /** Whether the standard error came within the tolerance. */
  isMet: boolean;
  warnings: string[];
}
