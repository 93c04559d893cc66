/** The standard normal law's tail and its inverse, with relative accuracy down to the end of the doubles. */

export const LOG_ROOT_TWO_PI: number = Math.log(2 * Math.PI) / 2;

const PER_UNIT = 16;
const TABLE_END = 8;

/** Laplace's continued fraction for Mills' ratio, the tail over the density. */
function millsFraction(z: number, terms: number): number {
  let below = z;
  for (let n = terms; n > 0; n--) below = z + n / below;
  return 1 / below;
}

/** Mills' ratio m at `from + step`, given its value at `from`: the Taylor series of m' = zm - 1. */
function millsStep(from: number, value: number, step: number): number {
  let before = value;
  let term = (from * value - 1) * step;
  let change = term;
  for (let n = 2; n <= 11; n++) {
    const next = ((from * term + before * step) * step) / n;
    before = term;
    term = next;
    change += next;
  }
  return value + change;
}

/** Filled from the far end, the direction in which errors shrink. */
const MILLS = new Float64Array(TABLE_END * PER_UNIT + 1).fill(millsFraction(TABLE_END, 40));
for (let i = MILLS.length - 1; i > 0; i--) MILLS[i - 1] = millsStep(i / PER_UNIT, MILLS[i], -1 / PER_UNIT);

function mills(z: number): number {
  if (z >= TABLE_END) return millsFraction(z, 18);
  const i = Math.round(z * PER_UNIT);
  return millsStep(i / PER_UNIT, MILLS[i], z - i / PER_UNIT);
}

/** P(Z > z). */
export function normalSurvival(z: number): number {
  const far = Math.exp((-z * z) / 2 - LOG_ROOT_TWO_PI) * mills(Math.abs(z));
  return z >= 0 ? far : 1 - far;
}

/** The z with P(Z > z) = p. */
export function normalInverseSurvival(p: number): number {
  if (p > 0.5) return -normalInverseSurvival(1 - p);
  if (p === 0) return Infinity;
  const logP = Math.log(p);
  // Hastings' approximation is within 0.003, and each of Halley's steps on ln P(Z > z) triples the digits.
  const t = Math.sqrt(-2 * logP);
  let z = t - (2.30753 + 0.27061 * t) / (1 + t * (0.99229 + 0.04481 * t));
  for (let step = 0; step < 2; step++) {
    z = Math.max(z, 0);
    const ratio = mills(z);
    const miss = Math.log(ratio) - (z * z) / 2 - LOG_ROOT_TWO_PI - logP;
    z += (miss * ratio) / (1 + (miss * (1 - z * ratio)) / 2);
  }
  return z;
}
