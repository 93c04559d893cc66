/** The families ranked by AIC, and whether each describes the claims well enough to be relied on. */
import { distributionOf, type Law } from "../../distributions/index.js";
import { FAMILY_NAMES, type FamilyName } from "./families.js";
import { fitFamily } from "./likelihood.js";
import { sizeOf, type WeightedSample } from "./sample.js";

/** About the 1% points of Anderson and Darling's distance, with one fitted parameter and with more. Pareto's start does not count. */
const FARTHEST = [2, 1.3];

/** A law is not believed if the largest claim had a smaller chance than this. */
const MIN_PROBABILITY_OF_LARGEST = 0.005;

/** Within this much of the best AIC, the data do not tell two laws apart. */
const AIC_SLACK = 2;

export interface FittedDistribution {
  name: FamilyName;
  /** The law of a recorded claim, so from the reporting threshold on. */
  law: Law;
  parameters: number;
  logLikelihood: number;
  aic: number;
  /** Anderson and Darling's, summed between the distinct amounts so that ties do no harm. */
  distance: number;
  /** Why the law should not be relied on, if there is a reason. */
  doubt?: string;
}

/** The best comes first. */
export function rankFamilies(sample: WeightedSample, threshold: number): FittedDistribution[] {
  const { values } = sample;
  const fits = FAMILY_NAMES.flatMap((name): FittedDistribution[] => {
    const found = fitFamily(name, sample, threshold);
    if (!found) return [];
    const { isAtLimit, ...fit } = found;
    const distance = distanceFrom(fit.law, sample);
    const chance = sizeOf(sample) * distributionOf(fit.law).survival(values[values.length - 1]);
    const doubt =
      (isAtLimit && "a parameter ran to its limit") ||
      (distance > FARTHEST[name === "pareto" || fit.parameters === 1 ? 0 : 1] && "it fits poorly") ||
      (chance < MIN_PROBABILITY_OF_LARGEST && "the largest claim is too large for it");
    return [{ name, ...fit, aic: 2 * (fit.parameters - fit.logLikelihood), distance, ...(doubt && { doubt }) }];
  });
  return fits.sort((a, b) => a.aic - b.aic);
}

/** Of the laws that are as good as the best and in no doubt, the one with the fewest parameters. */
export function simplestAdequate(ranked: FittedDistribution[]): FittedDistribution | undefined {
  const close = ranked.filter(({ aic, doubt }) => !doubt && aic <= ranked[0].aic + AIC_SLACK);
  return close.sort((a, b) => a.parameters - b.parameters)[0];
}

function distanceFrom(law: Law, sample: WeightedSample): number {
  const { values, counts } = sample;
  const { cdf: head, survival: tail } = distributionOf(law);
  const size = sizeOf(sample);
  let total = 0;
  let below = 0;
  for (let i = 1; i < values.length; i++) {
    below += counts[i - 1];
    const between = (values[i - 1] + values[i]) / 2;
    const under = head(between);
    const over = tail(between);
    total += ((below / size - under) ** 2 * (counts[i - 1] + counts[i])) / 2 / Math.max(under * over, 0.5 / size);
  }
  return total;
}
