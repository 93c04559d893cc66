/** What `assessClaims` takes and gives. */
import type { Answer } from "../../quantities/answer.js";
import type { Claims } from "../claims.js";
import type { DistributionName } from "../fit/claim-distribution.js";
import type { DependentFit } from "../fit/dependent.js";
import type { Fit, FitOptions } from "../fit/types.js";
import type { Attempt } from "./attempt.js";
import type { BootstrapInterval } from "./bootstrap.js";

/** The options of a fit, and the standard that the capital has to meet. */
export interface AssessOptions extends FitOptions {
  /** The time within which ruin counts, in years. 1 by default. */
  horizon?: number;
  /** The largest acceptable probability of ruin within the horizon. 0.005 by default, which is the 99.5% level. */
  probability?: number;
  /** The initial capital actually held, in the file's unit of money. If it is given, so is its probability of ruin. */
  reserve?: number;
  /** The number of bootstrap resamples, at least 19. 199 by default, or 39 if the horizon holds over 3,000 claims. */
  resamples?: number;
  /** The seed of the bootstrap and of any simulation. 1 by default. */
  seed?: number;
}

/**
 * The capital that claims call for, and how far that figure can be trusted. Amounts are in the file's unit of money.
 */
export interface Assessment {
  /** The claims that were assessed. */
  claims: Claims;
  /** The fitted model, and the evidence for it. */
  fit: Fit;
  /** The time within which ruin counts, in years. */
  horizon: number;
  /** The largest acceptable probability of ruin within the horizon. */
  probability: number;
  /** The seed of the bootstrap and of any simulation. */
  seed: number;
  /**
   * The smallest initial capital at which the probability of ruin is at most `probability`. Its `error` is a cautious
   * estimate of the largest absolute error in computing it for the fitted model. For the error of the fit, see
   * `interval`.
   */
  capital: Answer;
  /** A bootstrap interval for the capital, which measures the error of estimating the model from these claims. */
  interval: Attempt<BootstrapInterval>;
  /** The result for the option `reserve`. It is missing if that was not given. */
  held?: {
    /** The initial capital held. */
    reserve: number;
    /** The probability of ruin within the horizon, with that capital. */
    ruin: Answer;
  };
  /** The probability of ruin as a function of the initial capital, accurate enough to draw. */
  curve: {
    /** Round amounts of initial capital, from 0 to about twice `capital`, or past the capital held. */
    reserves: number[];
    /** The probability of ruin within the horizon, at each of them. */
    ruin: Attempt<Answer<number[]>>;
  };
  /** The capital under each of several severity distributions, with independent claims and the same premium. */
  byLaw: {
    /** The name of the distribution. */
    law: DistributionName;
    /** The capital that it calls for. */
    capital: Attempt;
  }[];
  /** The effect of each kind of dependence on the capital. It is empty if the book is too large to simulate. */
  byDependence: {
    /** The dependent model. */
    fit: DependentFit;
    /** The capital that it calls for. */
    capital: Attempt;
    /** The capital if the same two classes of claims arrive independently of the inter-claim times. */
    independent: Attempt;
  }[];
  /**
   * Each line's fraction of the capital, chosen to minimise the expected area in red: the lines' deficits, integrated
   * over the horizon. It is missing if there is one line of business, or if no capital is needed.
   */
  shares?: Attempt<Answer<number[]>>;
  /** Each default that was assumed in reading, fitting and assessing, as a sentence. */
  assumptions: string[];
  /** What to know before relying on the capital, a sentence each. */
  warnings: string[];
}
