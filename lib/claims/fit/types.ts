/** What `fitClaims` takes and gives. */
import type { Model } from "../../models/index.js";
import type { Claims, Skipped } from "../claims.js";
import type { DistributionName } from "./claim-distribution.js";
import type { DependentFit } from "./dependent.js";
import type { FittedDistribution } from "./ranking.js";
import type { FittedTail } from "./tail.js";
import type { Tests } from "./timing.js";
import type { TimingRuleName } from "./timing-rules.js";

/** How to set the premium, and which model to fit. Amounts are in the file's unit of money. */
export interface FitOptions {
  /** The premium income per year. Give this or `loading`, not both. By default it follows from `loading`. */
  premium?: number;
  /** The safety loading: the premium is (1 + loading) times the observed cost of a year's claims. 0.2 by default. */
  loading?: number;
  /**
   * The severity distribution. The default, "auto", takes the simplest parametric family that fits. If none does, it
   * takes "spliced", or "empirical" when there are too few claims for a tail.
   */
  law?: DistributionName | "auto";
  /**
   * The amount above which the generalized Pareto tail is fitted. Giving it chooses "spliced", unless `law` names
   * another distribution. By default about the largest tenth of the claims lie above it.
   */
  tailFrom?: number;
  /**
   * How a claim's size depends on the inter-claim times before it. The default, "auto", takes claims as independent
   * unless a test at the 5% level finds evidence for one of the other models.
   */
  dependence?: "auto" | "independent" | TimingRuleName;
}

/** A model fitted to claims, and the evidence for it. Time is in years, and amounts are in the file's unit of money. */
export interface Fit {
  /** The number of claims used. */
  claims: number;
  /** The sum of their amounts. */
  total: number;
  /** The ISO date of the first claim. */
  first: string;
  /** The ISO date of the last claim. */
  last: string;
  /** The rows of the file that were left out. */
  skipped: Skipped[];
  /** The observation period. */
  window: Claims["window"];
  /** The claim frequency, in claims per year. */
  rate: number;
  /** The premium income per year. */
  premium: number;
  /** The safety loading: the premium divided by the observed cost of a year's claims, less 1. */
  loading: number;
  /** The names of the lines of business. */
  lines: string[];
  /** The name of the severity distribution chosen for all the claims taken together. */
  law: DistributionName;
  /** The parametric families that could be fitted, ranked by AIC with the best first. */
  laws: FittedDistribution[];
  /** The generalized Pareto fit to the largest claims. It is missing if there are too few of them. */
  tail?: FittedTail;
  /** Tests of the compound Poisson model's assumptions. */
  tests: Tests;
  /** The search for dependence between a claim's size and the inter-claim times before it. */
  dependence: {
    /** The dependence that `model` has. */
    preferred: "independent" | TimingRuleName;
    /** How many rules were tried. Each p-value is corrected for this number. */
    tried: number;
    /** The best fit of each kind of model that has enough claims in both classes, with the strongest evidence first. */
    fits: DependentFit[];
  };
  /** Each default that was assumed in reading and fitting, as a sentence. */
  assumptions: string[];
  /** What to know before relying on the fit, a sentence each. */
  warnings: string[];
  /** The fitted model, which any function of ruinlab takes. */
  model: Model;
}

/** @internal The part of a fit from which its caveats are written. */
export type FitEstimates = Omit<Fit, "assumptions" | "warnings" | "model">;
