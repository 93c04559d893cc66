import type { z } from "zod";
import type { MarkovChain } from "../numerics/markov-chain.js";
import type { Random } from "../numerics/random.js";

/** What the routes need to know of a law. Each law's file builds one from the law's plain data. */
export interface Distribution extends DistributionFunctions {
  /** `Infinity` where the mean is infinite. */
  mean: number;
  /** The α of a regularly varying tail x^-α L(x). For any lighter tail it is `Infinity`. */
  tailIndex: number;
  /** E[e^rX] is finite for r below this. It is 0 for a heavy tail. */
  abscissa: number;
  /** The least x with P(X > x) ≤ p. */
  inverseSurvival(p: number): number;
  sample(random: Random): number;
  /** The law is its atoms, in increasing order, plus its weighted continuous pieces. */
  atoms(): Atom[];
  pieces: Piece[];
  /** ln E[e^rX], where that has a closed form. */
  cumulant?(r: number): number;
  /** How many phases the law has, and the phases, if it is of phase type. */
  phases?: { count: number; build(): PhaseRepresentation };
  /** The law as weighted atoms and geometric parts, if it has no other part. */
  parts?(): LatticeParts;
}

export interface DistributionFunctions {
  /** The ends of the support. */
  min: number;
  max: number;
  /** P(X > x). */
  survival(x: number): number;
  /** P(X ≤ x). */
  cdf(x: number): number;
}

export interface Atom {
  value: number;
  weight: number;
}

export interface Piece extends DistributionFunctions {
  weight: number;
  variable: ChangeOfVariable;
}

/** A continuous law as an increasing function of a variable z whose density is smooth, and free of any unit. */
export interface ChangeOfVariable {
  value(z: number): number;
  /** Needed where `value` can overflow while its moments still count. */
  logValue?(z: number): number;
  coordinate(x: number): number;
  logDensity(z: number): number;
  /** Points between which the density holds no surprise. Nothing that counts lies outside them. */
  landmarks: readonly number[];
}

/** The time that a chain takes to end, from a random first state. */
export interface PhaseRepresentation extends MarkovChain {
  initial: Float64Array;
}

export interface LatticeParts {
  atoms: Atom[];
  geometrics: { ratio: number; weight: number }[];
}

/** One kind of law: how its data is checked, and what it means. `open` opens the laws that it is made of. */
export interface DistributionFamily<Data, Inner = never> {
  schema(inner: z.ZodType<Inner>, open: (inner: Inner) => Distribution): z.ZodType<Data>;
  distribution(data: Data, open: (inner: Inner) => Distribution): Distribution;
}
