/** A claim law is the claims as observed up to some level, and a fitted law above it. Either part may be all of it. */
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

/** "spliced" is an empirical body with a generalized Pareto tail. */
export type DistributionName = (typeof DISTRIBUTION_NAMES)[number];

/** Claims in one or more classes, and how to give each class its law. */
export interface Recipe {
  classes: { sample: WeightedSample; name: DistributionName }[];
  reportingThreshold: number;
  tailFrom: number;
}

/** A model of the total, with the recipe for its laws. */
export interface Candidate {
  model: Model;
  recipe: Recipe;
}

/** The law of the claims above `from`. */
export interface UpperPart {
  from: number;
  law?: Law;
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
      return { from: tailFrom, law: tail };
    }
    const law = fitFamily(name, sample, reportingThreshold)?.law;
    if (!law)
      throw new Refusal(
        `the ${name} law cannot be fitted to ${sample.values.length} distinct amounts. Choose another --law`,
      );
    return { from: 0, law };
  });
}

export function classDistributions(recipe: Recipe): Law[] {
  return upperParts(recipe).map(({ from, law }, i) => {
    const [body, above] = splitAt(recipe.classes[i].sample, from);
    return splice(body, law, sizeOf(above));
  });
}

/** `weight` is the count that `upper` stands for. */
export function splice(body: WeightedSample, upper: Law | undefined, weight: number): Law {
  if (!upper || weight === 0) return empiricalOf(body);
  if (body.values.length === 0) return upper;
  return mixture({ weights: normalized([sizeOf(body), weight]), parts: [empiricalOf(body), upper] });
}

/** The law of a claim whose class is drawn at random. */
export function marginalDistribution(recipe: Recipe): Law {
  const parts = classDistributions(recipe);
  return parts.length === 1
    ? parts[0]
    : mixture({ weights: normalized(recipe.classes.map(({ sample }) => sizeOf(sample))), parts });
}
