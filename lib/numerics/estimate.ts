/** The most that one rounding changes a double, relative to its size. */
export const ROUNDING = Number.EPSILON / 2;

/** The absolute error allowed for underflow. It leaves twelve digits at 1e-300. */
export const UNDERFLOW = 1e-312;

/** A number, with a bound on its absolute error. */
export interface Estimate {
  value: number;
  error: number;
}

/** An estimate at each of several points. */
export interface Curve {
  value: Float64Array;
  error: Float64Array;
}

export function flatCurve(length: number, value = 0, error = 0): Curve {
  return { value: new Float64Array(length).fill(value), error: new Float64Array(length).fill(error) };
}

/** Adds `weight` times `term` to `total`, in place. */
export function addCurve(total: Curve, term: Curve, weight = 1): void {
  for (let i = 0; i < total.value.length; i++) {
    total.value[i] += weight * term.value[i];
    total.error[i] += weight * term.error[i];
  }
}
