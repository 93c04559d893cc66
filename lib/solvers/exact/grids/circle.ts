/**
 * The coefficients of a generating function, from its values on a circle, by FFT. The radius e^tilt is an exponential tilt: it
 * sets which coefficients keep their relative accuracy, and how much those past the end of the transform alias into the others.
 */
import { type Complex, complex } from "../../../numerics/complex.js";
import { ROUNDING } from "../../../numerics/estimate.js";
import { fromCircle, powerOfTwo, scaled } from "../../../numerics/fourier.js";
import type { Nodes } from "./nodes.js";

/** Coefficients one turn of the circle further on are aliased with the weight e^-27. More damping would magnify rounding. */
export const DAMPING = 27;

/** The circle has at least this many points for each coefficient. The damping then magnifies rounding by at most e^(27 / 3.2). */
const OVERSAMPLING = 3.2;

/** The formulas divide by z - 1, so the radius stays at least this far from 1, in units of 1 / size. */
const CLEARANCE = 0.25;

/** Keeps e^tilt, and its square, in range. */
export const MAX_TILT = 300;

export interface Circle {
  size: number;
  /** The logarithm of the radius, and of the larger one at which the coefficients are bounded. */
  tilt: number;
  limit: number;
  /** ln z at the k-th point. */
  point(k: number): Complex;
}

/** A circle for `count` coefficients that fall at least like e^(-limit j). */
export function circleFor(count: number, limit: number): Circle {
  const size = powerOfTwo(OVERSAMPLING * count);
  const isNearOne = Math.abs(limit * size - DAMPING) < CLEARANCE;
  const tilt = limit - (isNearOne ? DAMPING + 2 * CLEARANCE : DAMPING) / size;
  return { size, tilt, limit, point: (k) => complex(tilt, (-2 * Math.PI * k) / size) };
}

interface Sizes {
  /** The values were divided by e^logScale. */
  logScale: number;
  /** Coefficient j is at most e^(logBound - limit j). */
  logBound: number;
  /** How many roundings the values have been through, and the size of any terms that cancelled in them. */
  rounding: number;
  cancelled?: number;
}

/** The first `count` coefficients, and the error that rounding and aliasing leave in each. */
export function nodesFrom(
  values: Float64Array,
  { size, tilt, limit }: Circle,
  count: number,
  { logScale, logBound, rounding, cancelled = 0 }: Sizes,
): Pick<Nodes, "values" | "noise"> {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.abs(values[i]);
  const level = ROUNDING * (rounding + Math.log2(size)) * ((2 * total) / size + cancelled);
  return {
    values: fromCircle(values, count).map((value, j) => scaled(value, logScale - tilt * j)),
    noise: (j) => scaled(level, logScale - tilt * j) + Math.exp(logBound - limit * j - DAMPING),
  };
}
