/**
 * An Archimedean copula with generator g is a mixture (Marshall and Olkin): given a hidden factor Θ, the frailty,
 * periods are independent, and each has a claim with probability e^-S, where S = Θ g(q). S is the exponent below.
 */
import type { Random } from "../numerics/random.js";

/** The law of the exponent, in a coordinate z that rises with it and is chosen to keep the law's shape resolved. */
export interface Frailty {
  exponent(z: number): number;
  coordinate(exponent: number): number;
  /** The density of z. On a lattice: an atom's mass divided by `spacing`, as a smooth function. */
  density(z: number): number;
  /** P(Z ≤ z). */
  cdf(z: number): number;
  /** Draws z. */
  sample(random: Random): number;
  /** Points between which the density holds no surprise. */
  landmarks: number[];
  /** z lives on the positive multiples of this number, or is continuous if it is 0. */
  spacing: number;
}

/** The relative error of every `density` and `below`. */
export const FRAILTY_ERROR = 2e-11;

/** A smaller θ changes no digit of any answer, and would overflow the frailty's parameters. */
export const MIN_THETA = 1e-100;

/** Past this strength a copula differs from `comonotonic` by less than 1e-5 in Kendall's τ. */
export const MAX_THETA = 1e6;

/** A family of Archimedean copulas, indexed by θ. */
export interface Archimedean {
  /** The θ at which the copula is that of independence. */
  independentAt: number;
  tau(theta: number): number;
  theta(tau: number): number;
  /** For θ above `independentAt` and 0 < q < 1. */
  frailty(theta: number, claimProbability: number): Frailty;
}
