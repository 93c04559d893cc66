/** The standard normal survival function and its inverse, with relative accuracy down to underflow. */

export const LOG_ROOT_TWO_PI: number = Math.log(2 * Math.PI) / 2;

/** Mills' ratio is tabulated at this many points per unit, up to where its continued fraction converges quickly. */
const PER_UNIT = 16;
const TABLE_END = 8;

/** The Taylor series to this degree is exact to rounding over one step of the table. */
const TAYLOR_DEGREE = 11;

/** The terms of the continued fraction that are exact to rounding from TABLE_END on. The table starts from more. */
const FRACTION_TERMS = 18;
const TABLE_FRACTION_TERMS = 40;

/** Hastings' approximation is within 0.003, and each of Halley's steps triples the correct digits. */
const HALLEY_STEPS = 2;

/** Laplace's continued fraction for Mills' ratio, which is the survival function over the density. */
function millsFraction(z: number, terms: number): number {
  let denominator = z;
  for (let n = terms; n > 0; n--) denominator = z + n / denominator;
  return 1 / denominator;
}

/** Mills' ratio m at `from + step`, given its value at `from`: the Taylor series of m' = zm - 1. */
function millsStep(from: number, value: number, step: number): number {
  let before = value;
  let term = (from * value - 1) * step;
  let change = term;
  for (let n = 2; n <= TAYLOR_DEGREE; n++) {
    const next = ((from * term + before * step) * step) / n;
    before = term;
    term = next;
    change += next;
  }
  return value + change;
}

/** Filled from the far end, the direction in which errors shrink. */
const MILLS = new Float64Array(TABLE_END * PER_UNIT + 1).fill(millsFraction(TABLE_END, TABLE_FRACTION_TERMS));
for (let i = MILLS.length - 1; i > 0; i--) MILLS[i - 1] = millsStep(i / PER_UNIT, MILLS[i], -1 / PER_UNIT);

function mills(z: number): number {
  if (z >= TABLE_END) return millsFraction(z, FRACTION_TERMS);
  const i = Math.round(z * PER_UNIT);
  return millsStep(i / PER_UNIT, MILLS[i], z - i / PER_UNIT);
}

/** P(Z > z). */
export function normalSurvival(z: number): number {
  const upperTail = Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI) * mills(Math.abs(z));
  return z >= 0 ? upperTail : 1 - upperTail;
}

/** The z with P(Z > z) = p. */
export function normalInverseSurvival(p: number): number {
  if (p > 0.5) return -normalInverseSurvival(1 - p);
  if (p === 0) return Infinity;
  const logP = Math.log(p);
  // Hastings' approximation, refined by Halley's method on ln P(Z > z).
  const t = Math.sqrt(-2 * logP);
  let z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t));
  for (let step = 0; step < HALLEY_STEPS; step++) {
    z = Math.max(z, 0);
    const ratio = mills(z);
    const residual = Math.log(ratio) - (z * z) / 2 - LOG_ROOT_TWO_PI - logP;
    z += (residual * ratio) / (1 + (residual * (1 - z * ratio)) / 2);
  }
  return z;
}
