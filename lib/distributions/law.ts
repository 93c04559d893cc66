/** The type of a distribution as plain data. The kinds that are made of other distributions refer back to it. */
import type { BasicLaw } from "./table.js";

/**
 * The distribution of a claim amount (the severity) or of a wait (the inter-claim time), as plain data. Constructors
 * such as `exponential` and `lomax` make one, and `distribution(law)` gives its mean, its quantiles and more.
 */
export type Law = BasicLaw | Mixture<Law> | Truncated<Law>;

/** A finite mixture: one of `parts` is picked at random. For distributions, P(X > x) = Σ weights[i] P(parts[i] > x). */
export interface Mixture<Part = Law> {
  /** Says that this is a mixture. */
  kind: "mixture";
  /** The probability of each part. They sum to 1. */
  weights: readonly number[];
  /** The distributions that are mixed, or the kinds of dependence. */
  parts: readonly Part[];
}

/** A left-truncated distribution: that of Y given Y > min, so P(X > x) = P(Y > x) / P(Y > min) for x ≥ min. */
export interface Truncated<Inner = Law> {
  /** Says which distribution this is. */
  kind: "truncated";
  /** The distribution of Y, before truncation. */
  law: Inner;
  /** The reporting threshold. Only values strictly above it are kept. */
  min: number;
}
