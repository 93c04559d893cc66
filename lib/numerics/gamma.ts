/** The gamma function and its incomplete forms, with relative accuracy in both tails and at any shape. */
import { expm1MinusX, logGammaPeak } from "./special.js";

/** Within this relative distance of the shape a, the terms a ln(x / a) and x - a cancel, and are computed together. */
const NEAR_SHAPE = 0.5;

/** The series stops at a term below this fraction of its sum, which is a hundredth of a rounding. */
const SERIES_CUTOFF = 1e-18;

/** e^x is 0 in doubles below x = -745. The continued fraction is less than 1, so it cannot make up for that. */
const LOG_UNDERFLOW = -760;

/** ln Γ(x), for x > 0. */
export function logGamma(x: number): number {
  return x * Math.log(x) - x - logGammaPeak(x);
}

/** ln(x^a e^-x / Γ(a)), which is x times the gamma density. `logPeak` is `logGammaPeak(shape)`. */
export function logGammaWeight(shape: number, x: number, logPeak = logGammaPeak(shape)): number {
  const deviation = (x - shape) / shape;
  if (Math.abs(deviation) < NEAR_SHAPE) return logPeak - shape * expm1MinusX(Math.log1p(deviation));
  return x === Infinity ? -Infinity : logPeak + shape * Math.log(x / shape) - (x - shape);
}

/** P(N = count) for a Poisson variable N. */
export function poissonMass(count: number, mean: number): number {
  return count === 0 ? Math.exp(-mean) : Math.exp(logGammaWeight(count, mean)) / count;
}

/** P(G ≤ x) and P(G > x), for G gamma with this shape and rate 1. */
export function incompleteGamma(shape: number): { cdf(x: number): number; survival(x: number): number } {
  const logPeak = logGammaPeak(shape);
  const bySeries = (x: number): number => {
    let total = 1;
    for (let n = 1, term = 1; term > SERIES_CUTOFF * total; n++) {
      term *= x / (shape + n);
      total += term;
    }
    return Math.min(1, (Math.exp(logGammaWeight(shape, x, logPeak)) * total) / shape);
  };
  // Legendre's continued fraction, by Lentz's method.
  const byFraction = (x: number): number => {
    const logWeight = logGammaWeight(shape, x, logPeak);
    if (logWeight < LOG_UNDERFLOW) return 0;
    let b = x + 1 - shape;
    let c = Infinity;
    let d = 1 / b;
    let value = d;
    for (let n = 1, change = 0; Math.abs(change - 1) > Number.EPSILON; n++) {
      const a = n * (shape - n);
      b += 2;
      d = 1 / (b + a * d);
      c = b + a / c;
      change = c * d;
      value *= change;
    }
    return Math.exp(logWeight + Math.log(value));
  };
  return {
    cdf: (x) => (x <= 0 ? 0 : x < shape + 1 ? bySeries(x) : 1 - byFraction(x)),
    survival: (x) => (x <= 0 ? 1 : x < shape + 1 ? 1 - bySeries(x) : byFraction(x)),
  };
}
