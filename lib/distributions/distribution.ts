/** What the solvers know of a distribution. A `Law` is the plain data that a user writes, and this is its meaning. */
import type { z } from "zod";
import type { MarkovChain } from "../numerics/markov-chain.js";
import type { Random } from "../numerics/random.js";

export interface Distribution extends DistributionFunctions {
  /** E[X], which may be `Infinity`. */
  mean: number;
  /** It is `Infinity` where E[X²] is. */
  variance(): number;
  /** The α of a regularly varying tail x^-α L(x). For any lighter tail it is `Infinity`. */
  tailIndex: number;
  /** The abscissa of convergence: E[e^rX] is finite for r below it. It is 0 for a heavy tail. */
  abscissa: number;
  /** The smallest x with P(X > x) ≤ p. */
  inverseSurvival(p: number): number;
  sample(random: Random): number;
  /** The time that one `sample` and one `inverseSurvival` take, in units of one exponential draw. */
  costs: { sample: number; inverse: number };
  /** Two distributions with the same key are equal, even if they were written as different kinds. */
  key(): string;

  /** The distribution is the sum of its atoms, given in increasing order, and of its continuous pieces. */
  atoms(): Atom[];
  pieces: Piece[];
  hasAtoms: boolean;
  /** The atoms that equal x to within rounding, in increasing order. */
  atomsTiedWith(x: number): Atom[];

  /** ln E[e^rX], where that has a closed form. */
  cumulant?(r: number): number;
  /** E[min(X, limit)], where that is quicker than a sum over the atoms. */
  limitedMean?(limit: number): number;
  /** The distribution of the sum of `count` independent copies, where that is of the same family. */
  convolutionPower?(count: number): Distribution;
  /** Present if the distribution is exponential, so that waits drawn from it make a Poisson process. */
  exponentialRate?: number;
  /** Present if the distribution is of phase type. The number of phases is known without building their matrix. */
  phases?: { count: number; build(): PhaseRepresentation };
  /** Present if the distribution consists of finitely many atoms and geometric parts. */
  parts?(): LatticeParts;
}

/** Atoms and continuous pieces, whose weights may sum to less than 1. */
export type Measure = Pick<Distribution, "atoms" | "pieces">;

export interface DistributionFunctions {
  /** The ends of the support. */
  min: number;
  max: number;
  /** P(X > x). It keeps its relative accuracy far out, so it is never found as 1 - cdf. */
  survival(x: number): number;
  /** P(X ≤ x). */
  cdf(x: number): number;
}

export interface Atom {
  value: number;
  weight: number;
}

/** A continuous distribution, which makes up the fraction `weight` of the whole. */
export interface Piece extends DistributionFunctions {
  weight: number;
  density(x: number): number;
  variable: ChangeOfVariable;
}

/** X written as an increasing function of a variable Z whose density is smooth and has no unit. Integrals run over Z. */
export interface ChangeOfVariable {
  /** The x that belongs to z. */
  value(z: number): number;
  /** Its logarithm. It is needed where x can overflow while it still adds to a moment. */
  logValue?(z: number): number;
  /** The z that belongs to x. */
  coordinate(x: number): number;
  /** The logarithm of the density of Z. */
  logDensity(z: number): number;
  /** Break points for quadrature: the density has no narrow peak between two of them, and no mass outside them. */
  landmarks: readonly number[];
}

/** A Markov chain and the probabilities of its first state. The time until it is absorbed is of phase type. */
export interface PhaseRepresentation extends MarkovChain {
  initial: Float64Array;
}

export interface LatticeParts {
  atoms: Atom[];
  geometrics: { ratio: number; weight: number }[];
}

/** All about one `kind` of distribution. The last argument of each method does the same for those that it is made of. */
export interface DistributionFamily<Data, Inner = never> {
  schema(inner: z.ZodType<Inner>, distributionOf: (inner: Inner) => Distribution): z.ZodType<Data>;
  distribution(data: Data, distributionOf: (inner: Inner) => Distribution): Distribution;
  /** The data of `factor` times X, or nothing if no distribution of this kind describes that. */
  rescale(data: Data, factor: number, rescale: (inner: Inner, factor: number) => Inner | undefined): Data | undefined;
}

/** The keys are compared last, since that of a large sample is long. */
export function isSameDistribution(a: Distribution, b: Distribution): boolean {
  return a === b || (a.min === b.min && a.max === b.max && a.tailIndex === b.tailIndex && a.key() === b.key());
}
