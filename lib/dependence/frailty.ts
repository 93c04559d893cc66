/**
 * An Archimedean copula with generator g is a mixture of independent cases (Marshall and Olkin). Given a latent variable
 * Θ, the frailty, the periods are independent, and each has a claim with probability e^-S. Here S = Θ g(q) is called the
 * exponent, and q is the unconditional probability of a claim. The Laplace transform of Θ is g⁻¹, so k periods all have
 * a claim with probability E[e^-kS] = C(q, ..., q).
 */
import type { Random } from "../numerics/random.js";

/** The distribution of the exponent, in a coordinate z that increases with it and in which doubles resolve the density. */
export interface Frailty {
  exponent(z: number): number;
  coordinate(exponent: number): number;
  /** The density of z. On a lattice: an atom's mass divided by `spacing`, as a smooth function. */
  density(z: number): number;
  /** P(Z ≤ z). */
  cdf(z: number): number;
  /** Draws z. */
  sample(random: Random): number;
  /** Break points for quadrature: the density has no narrow peak between two of them. */
  landmarks: number[];
  /** z takes only the positive multiples of this number, or is continuous if it is 0. */
  spacing: number;
}

/** The relative error allowed for every `density` and `cdf`. It is twice the loosest tolerance of their quadratures. */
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
