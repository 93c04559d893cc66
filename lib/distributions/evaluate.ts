/** `distribution(law)`: the moments, the probabilities and the quantiles of any distribution, for users. */
import { broken, check } from "../checks/check.js";
import { record, seedField, wholeNumber } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { Random } from "../numerics/random.js";
import { noteSeed } from "../numerics/seeds.js";
import { sum } from "../numerics/sum.js";
import { isTied } from "../numerics/ties.js";
import type { Distribution } from "./distribution.js";
import { limitedMean } from "./expectation.js";
import { distributionOf, type Law, lawSchema } from "./index.js";
import { invertCdf } from "./invert.js";

const MAX_DRAWS = 10_000_000;

/** A level may differ by this fraction from a sum of probabilities that it equals on paper, such as 0.3 and 0.1 + 0.2. */
const LEVEL_ROUNDING = 4 * Number.EPSILON;

/** The distribution of a random variable X, ready to be evaluated. `distribution(law)` makes one. */
export interface DistributionView {
  /** E[X]. It is `Infinity` for a tail index of 1 or less. */
  readonly mean: number;
  /** Var(X). It is `Infinity` for a tail index of 2 or less. */
  readonly variance: number;
  /** The cumulative distribution function P(X ≤ x). */
  cdf(x: number): number;
  /** The survival function P(X > x). It keeps its relative accuracy far in the tail, where 1 - cdf(x) does not. */
  survival(x: number): number;
  /** The probability density at x. At a value that has a probability of its own, it is that probability. */
  density(x: number): number;
  /** The smallest x with P(X ≤ x) ≥ level, for a level from 0 to 1. This is the value at risk of X. */
  quantile(level: number): number;
  /** The limited expected value E[min(X, limit)], for a limit of 0 or more. */
  limitedMean(limit: number): number;
  /** `count` independent draws. The same seed gives the same draws, and a larger count continues them. */
  sample(
    count: number,
    options?: {
      /** Any whole number. The default is 1. */
      seed?: number;
    },
  ): number[];
}

const countSchema = wholeNumber(0, MAX_DRAWS);
const sampleSchema = record({ seed: seedField });

/**
 * The mean, variance, cdf, survival function, density, quantiles, limited mean and random draws of a distribution.
 * It takes any claim or wait of a model, and what `deficitLaw` returns.
 *
 * @example
 * const claim = distribution(lomax({ shape: 3, scale: 2 }));
 * claim.mean; // 1
 * claim.quantile(0.999); // 18
 * claim.limitedMean(2); // 0.75
 * claim.sample(1000, { seed: 7 }).length; // 1000
 */
export function distribution(law: Law): DistributionView {
  const inner = distributionOf(check(lawSchema, law, "law"));
  return {
    mean: inner.mean,
    variance: inner.variance(),
    cdf: (x) => inner.cdf(onAtom(inner, checked("x", x))),
    survival: (x) => inner.survival(onAtom(inner, checked("x", x))),
    density: (x) => densityOf(inner, checked("x", x)),
    quantile: (level) => quantileOf(inner, checked("level", level, 0, 1)),
    limitedMean: (limit) => limitedMean(inner, checked("limit", limit, 0)),
    sample(count, options = {}) {
      const length = check(countSchema, count, "count");
      const random = new Random(noteSeed(check(sampleSchema, options, "options").seed ?? 1));
      const draws = Array.from({ length }, () => inner.sample(random));
      if (draws.includes(Infinity)) throw new Refusal("a draw is too large for a double; use a larger tail index");
      return draws;
    },
  };
}

function checked(name: string, value: number, min = -Infinity, max = Infinity): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  throw broken(
    name,
    value,
    max < Infinity ? `a number from ${min} to ${max}` : min === 0 ? "a number, 0 or more" : "a number",
  );
}

function onAtom(inner: Distribution, x: number): number {
  return inner.atomsTiedWith(x).at(-1)?.value ?? x;
}

function densityOf(inner: Distribution, x: number): number {
  const atoms = inner.atomsTiedWith(x);
  if (atoms.length > 0) return sum(atoms.map(({ weight }) => weight));
  return inner.pieces.reduce((total, { weight, density }) => total + weight * density(x), 0);
}

function quantileOf(inner: Distribution, level: number): number {
  if (level === 0) return inner.min;
  if (level === 1) return inner.max;
  const guess = Math.min(inner.inverseSurvival(inner.survival(0) / 2), Number.MAX_VALUE) || 1;
  const invert = (p: number): number => (p < 0.5 ? invertCdf(inner, p, guess) : inner.inverseSurvival(1 - p));
  // Where the cdf is flat at this level, rounding must not carry the quantile across the flat stretch.
  const earliest = invert(level * (1 - LEVEL_ROUNDING));
  const endOfPiece = inner.pieces.find(({ max }) => isTied(max, earliest))?.max;
  return inner.atomsTiedWith(earliest)[0]?.value ?? endOfPiece ?? invert(level);
}
