/** The most that one rounding changes a double, relative to its size. */
export const ROUNDING = Number.EPSILON / 2;

/** The absolute error allowed for underflow. It leaves twelve digits at 1e-300. */
export const UNDERFLOW = 1e-312;

/** Relative accuracy is kept down to here. Below about 2e-308, doubles lose digits to underflow. */
export const SMALLEST = 1e-300;

/** A number, with a cautious estimate of the largest absolute error. */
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

export function curveOf(points: readonly Estimate[]): Curve {
  return {
    value: Float64Array.from(points, ({ value }) => value),
    error: Float64Array.from(points, ({ error }) => error),
  };
}

/** Adds `weight` times `term` to `total`, in place. */
export function addCurve(total: Curve, term: Curve, weight = 1): void {
  for (let i = 0; i < total.value.length; i++) {
    total.value[i] += weight * term.value[i];
    total.error[i] += weight * term.error[i];
  }
}

/** ψ as a function of the reserve, from one solver. */
export interface CurveFunction {
  /** At reserves in increasing order, which may be infinite. An asymptotic formula leaves the errors at 0. */
  at(reserves: Float64Array): Curve;
  warnings: string[];
  /** The relative error that a grid was refined to. Other methods keep nine digits. */
  tolerance?: number;
  /** Roughly how many seconds the reserves up to `top` take, found without doing the work. Without it, they take very few. */
  cost?(top: number): number;
}

/** Extends a curve on increasing finite reserves to infinite ones, where it is 0. */
export function onFinite(at: CurveFunction["at"]): CurveFunction["at"] {
  return (reserves) => {
    const count = reserves.findLastIndex(Number.isFinite) + 1;
    if (count === reserves.length) return at(reserves);
    const curve = flatCurve(reserves.length);
    if (count > 0) {
      const { value, error } = at(reserves.subarray(0, count));
      curve.value.set(value);
      curve.error.set(error);
    }
    return curve;
  };
}

/** A formula with no error estimate, as a curve. */
export function formulaCurve(formula: (reserve: number) => number): CurveFunction["at"] {
  return onFinite((reserves) => ({ value: reserves.map(formula), error: new Float64Array(reserves.length) }));
}

export function constantCurve(value: number, warnings: string[] = []): CurveFunction {
  return { at: (reserves) => flatCurve(reserves.length, value), warnings };
}
