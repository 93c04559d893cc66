/**
 * Builds severity distributions. Each is empirical up to some level and parametric above it. A level of 0 makes it
 * wholly parametric, and an infinite level wholly empirical.
 */
import { Refusal } from "../../checks/refusal.js";
import type { Law } from "../../distributions/index.js";
import { mixture } from "../../distributions/mixture.js";
import type { Model } from "../../models/index.js";
import { normalized } from "../../numerics/sum.js";
import { FAMILY_NAMES } from "./families.js";
import { fitFamily } from "./likelihood.js";
import { empiricalOf, pooled, sizeOf, splitAt, type WeightedSample } from "./sample.js";
import { fitTail } from "./tail.js";

export const DISTRIBUTION_NAMES = ["spliced", "empirical", ...FAMILY_NAMES] as const;

/** A parametric family, "empirical", or "spliced", which is an empirical body with a generalized Pareto tail. */
export type DistributionName = (typeof DISTRIBUTION_NAMES)[number];

/** Claims in one or more classes, and which distribution to fit to each. The bootstrap fits it again to new weights. */
export interface Recipe {
  classes: { sample: WeightedSample; name: DistributionName }[];
  reportingThreshold: number;
  tailFrom: number;
}

/**
 * A model, and the method that computes its finite-time ruin probability. Only independent claims have an exact one.
 */
export interface ModelWithMethod {
  model: Model;
  method: "exact" | "simulation";
}

/** A model of the claims of all lines together, with the recipe for its severity distributions. */
export interface Candidate extends ModelWithMethod {
  recipe: Recipe;
}

/** The parametric part of a distribution, which describes the claims above `from`. */
export interface UpperPart {
  from: number;
  distribution?: Law;
}

/** Spliced classes share one tail, since each alone seldom has enough large claims. They differ in its weight. */
export function upperParts({ classes, reportingThreshold, tailFrom }: Recipe): UpperPart[] {
  let tail: Law | undefined;
  return classes.map(({ sample, name }) => {
    if (name === "empirical") return { from: Infinity };
    if (name === "spliced") {
      tail ??= fitTail(
        pooled(
          classes.map((each) => each.sample),
          tailFrom,
        ),
        tailFrom,
      ).law;
      return { from: tailFrom, distribution: tail };
    }
    const distribution = fitFamily(name, sample, reportingThreshold)?.law;
    if (!distribution)
      throw new Refusal(
        `the ${name} distribution cannot be fitted to ${sample.values.length} distinct amounts. Choose another --law`,
      );
    return { from: 0, distribution };
  });
}

export function classDistributions(recipe: Recipe): Law[] {
  return upperParts(recipe).map(({ from, distribution }, i) => {
    const [body, above] = splitAt(recipe.classes[i].sample, from);
    return splice(body, distribution, sizeOf(above));
  });
}

/** Mixes the empirical distribution of `body` with `upper`, which stands for `weight` claims. */
export function splice(body: WeightedSample, upper: Law | undefined, weight: number): Law {
  if (!upper || weight === 0) return empiricalOf(body);
  if (body.values.length === 0) return upper;
  return mixture({ weights: normalized([sizeOf(body), weight]), parts: [empiricalOf(body), upper] });
}

/** The distribution of a claim whose class is not known: the classes' distributions, mixed by their counts. */
export function marginalDistribution(recipe: Recipe): Law {
  const parts = classDistributions(recipe);
  return parts.length === 1
    ? parts[0]
    : mixture({ weights: normalized(recipe.classes.map(({ sample }) => sizeOf(sample))), parts });
}
