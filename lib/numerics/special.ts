/** Elementary functions in the forms that keep relative accuracy where the plain formula cancels. */

/** Up to this |x|, e^x - 1 - x comes from its Taylor series, which is exact to rounding there at this degree. */
const EXP_SERIES_END = 0.5;
const EXP_SERIES_DEGREE = 17;

/** The Taylor series of sinh(x)/x to this degree is exact to rounding for |x| up to 1. */
const SINHC_SERIES_DEGREE = 18;

/** From here on, the first term that Stirling's series leaves out is below 2e-18. */
const STIRLING_START = 12;

/** `Math.log1p` keeps more digits than `Math.log` only above this. Nearer to -1, adding the 1 back cancels. */
export const MIN_LOG1P_ARGUMENT = -0.5;

/** e^x - 1 - x. */
export function expm1MinusX(x: number): number {
  if (Math.abs(x) > EXP_SERIES_END) return Math.expm1(x) - x;
  let series = 1;
  for (let n = EXP_SERIES_DEGREE; n > 2; n--) series = 1 + (series * x) / n;
  return (series * x * x) / 2;
}

/** ln(1 - e^-x), for x > 0. */
export function log1mExp(x: number): number {
  return x < Math.LN2 ? Math.log(-Math.expm1(-x)) : Math.log1p(-Math.exp(-x));
}

/** sinh(x)/x - 1, by its series: for |x| up to 1. */
function sinhcMinusOne(x: number): number {
  let series = 0;
  for (let n = SINHC_SERIES_DEGREE; n > 0; n -= 2) series = ((1 + series) * x * x) / (n * (n + 1));
  return series;
}

/** ln(sinh(x)/x), for x ≥ 0. */
export function logSinhc(x: number): number {
  return x < 1 ? Math.log1p(sinhcMinusOne(x)) : x - Math.log(2 * x) + log1mExp(2 * x);
}

/** x coth(x) - 1, for x ≥ 0. */
export function xCothMinusOne(x: number): number {
  if (x >= 1) return x / Math.tanh(x) - 1;
  const excess = sinhcMinusOne(x);
  return (2 * Math.sinh(x / 2) ** 2 - excess) / (1 + excess);
}

/** The coefficients of Stirling's series: B(2n) / (2n (2n - 1)), with B the Bernoulli numbers. */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156];

/** ln(x^x e^-x / Γ(x)), for x > 0. Taken through ln Γ, its three terms cancel when x is large. */
export function logGammaPeak(x: number): number {
  if (x < STIRLING_START) return logGammaPeak(x + 1) + 1 - x * Math.log1p(1 / x) - Math.log1p(1 / x);
  const correction = STIRLING.reduceRight((series, term) => term + series / (x * x), 0) / x;
  return Math.log(x / (2 * Math.PI)) / 2 - correction;
}

/** ln Σ weights[i] e^logs[i], for weights that sum to 1. It neither overflows nor loses digits near 0. */
export function logAverage(weights: readonly number[], logs: readonly number[]): number {
  const meanExpm1 = weights.reduce((total, weight, i) => total + weight * Math.expm1(logs[i]), 0);
  if (meanExpm1 > MIN_LOG1P_ARGUMENT && meanExpm1 < Infinity) return Math.log1p(meanExpm1);
  const max = Math.max(...logs);
  if (Math.abs(max) === Infinity) return max;
  return max + Math.log(weights.reduce((total, weight, i) => total + weight * Math.exp(logs[i] - max), 0));
}
