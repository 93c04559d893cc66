/** What the solvers need to know of a dependence between amounts. Each kind's file builds one from its plain data. */
import type { Distribution } from "../distributions/distribution.js";
import { averageOver, type CountDistribution, maxCount } from "../numerics/counts.js";
import { type Estimate, ROUNDING } from "../numerics/estimate.js";
import type { Random } from "../numerics/random.js";
import type { SpectralMeasure } from "./directions.js";
import type { ConditionalClaim } from "./factor.js";

export interface DependenceStructure {
  /** E[q(N)], where P(X₁ + ... + Xₙ > x) ~ q(n) P(X > x) for a regularly varying tail of index `shape`. */
  tailCoefficient(count: CountDistribution, shape: number): Estimate;
  /** Whether the amounts are asymptotically independent: large ones come one at a time, so q(n) is n. */
  isTailIndependent: boolean;
  /** The probability that all the amounts are equal, if they are otherwise independent. */
  comonotonicProbability?: number;
  /** The directions in which the first `count` amounts are large. */
  spectralMeasure(count: number, shape: number): SpectralMeasure;
  /** Amounts are copies of independent values, or independent given one factor, or the largest of several shocks. */
  construction: "blocks" | "factor" | "shocks";
  sampler(claim: Distribution, draws: Draws): BlockSampler;
  /** Present if the amounts are independent and identically distributed given common factors. */
  givenFactors?(claim: Distribution): ConditionalClaim;
}

/** The most claims that explicit weights may describe. */
export const MAX_IN_GROUP = 1000;

/** A sampled amount is capped here, so that a sum of millions of them still fits in a double. */
const MAX_AMOUNT = 1e300;

/** A cautious allowance for the rounding in q(n): a fixed part, a part for sums of √n terms, and one for powers of α. */
const ROUNDINGS = { fixed: 8, perRootCount: 40, perShape: 4 };

/** The block of an amount that no other amount copies. */
export const ALONE = -1;

/** Draws a sequence of amounts. They fall into blocks, and the amounts of one block are equal. */
export interface BlockSampler {
  /** Begins a new sequence. */
  start(): void;
  /** The block of the next amount. Blocks are numbered from 0, in the order in which they first come. */
  block(): number;
  /**
   * The distribution of a new block's value, given the latent variables that `start` has drawn. If it is absent, the
   * value has the claim's own distribution.
   */
  conditional?: { draw(): number; survival?(x: number): number };
}

/** The source of a sampler's randomness. A draw `isShared` if it bears on all the amounts of a sequence. */
export interface Draws {
  random: Random;
  /** A uniform variable, which makes amounts large when it is small. */
  level(isShared: boolean): number;
  value(claim: Distribution, isShared: boolean): number;
}

export function plainDraws(random: Random): Draws {
  return { random, level: () => random.uniform(), value: (claim) => claim.sample(random) };
}

/** The tail coefficient E[q(N)], for a q in closed form. */
export function closedFormCoefficient(count: CountDistribution, shape: number, q: (count: number) => number): Estimate {
  const value = averageOver(count, (n) => (n > 1 ? q(n) : n));
  const roundings = ROUNDINGS.fixed + ROUNDINGS.perRootCount * Math.sqrt(maxCount(count)) + ROUNDINGS.perShape * shape;
  return { value, error: ROUNDING * roundings * value };
}

/** q(n), for amounts that come in independent groups of `size`, where `within` is q for the first few of a group. */
export function inGroups(size: number, within: (count: number) => number): (count: number) => number {
  const known = [0];
  const q = (count: number): number => {
    known[count] ??= within(count);
    return known[count];
  };
  return (count) => (count < size ? 0 : Math.floor(count / size) * q(size)) + q(count % size);
}

/** The amounts of one class, one after another. */
export class AmountSampler {
  /** The block of the last amount. */
  block = ALONE;
  private readonly values: number[] = [];
  private readonly blockSampler: BlockSampler;

  constructor(
    structure: DependenceStructure,
    private readonly claim: Distribution,
    private readonly draws: Draws,
  ) {
    this.blockSampler = structure.sampler(claim, draws);
  }

  start(): void {
    if (this.values.length > 0) this.values.length = 0;
    this.blockSampler.start();
  }

  next(): number {
    const block = this.blockSampler.block();
    this.block = block;
    if (block !== ALONE && block < this.values.length) return this.values[block];
    const value = this.blockSampler.conditional
      ? Math.min(this.blockSampler.conditional.draw(), MAX_AMOUNT)
      : this.draws.value(this.claim, block === 0);
    if (block !== ALONE) this.values.push(value);
    return value;
  }

  /** The survival function of a block's value, given the latent variables. */
  survival(x: number): number {
    if (x < 0) return 1;
    return this.blockSampler.conditional?.survival ? this.blockSampler.conditional.survival(x) : this.claim.survival(x);
  }
}
