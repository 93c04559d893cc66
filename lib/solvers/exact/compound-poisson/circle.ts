/** Reading the coefficients of a generating function off a circle, with a bound on what that costs. */
import { type Complex, complex } from "../../../numerics/complex.js";
import { ROUNDING } from "../../../numerics/estimate.js";
import { fromCircle, powerOfTwo, scaled } from "../../../numerics/fourier.js";
import type { Nodes } from "./grid.js";

/** Coefficients one turn further on come back damped by e^-27. More damping would magnify rounding instead. */
export const DAMPING = 27;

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
  const size = powerOfTwo(3.2 * count);
  // The formulas divide by z - 1.
  const tilt = limit - (Math.abs(limit * size - DAMPING) < 0.25 ? DAMPING + 0.5 : DAMPING) / size;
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

/** `unit`, halved until there are at least 32 cells in `span`. */
export function firstStep(span: number, unit: number): number {
  return unit / 2 ** Math.max(0, Math.ceil(Math.log2((32 * unit) / span) - 1e-9));
}
