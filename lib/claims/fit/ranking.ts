/** The families ranked by AIC, and whether each describes the claims well enough to be relied on. */
import { distributionOf, type Law } from "../../distributions/index.js";
import { FAMILY_NAMES, type FamilyName } from "./families.js";
import { fitFamily, type MaximumLikelihoodFit } from "./likelihood.js";
import { sizeOf, type WeightedSample } from "./sample.js";

/** Roughly the 1% critical value of the Anderson–Darling statistic, when one parameter has been estimated. */
const MAX_DISTANCE_ONE_PARAMETER = 2;

/**
 * The same for two or more. Each estimated parameter pulls the fit towards the data, so the critical value is lower.
 */
const MAX_DISTANCE_MORE_PARAMETERS = 1.3;

/** A fit is doubted if a sample of this size would hold a claim as large as the largest with a lower probability. */
const MIN_PROBABILITY_OF_LARGEST = 0.005;

/** By the usual rule of thumb, the data do not tell two families apart if their AICs are this close. */
const AIC_SLACK = 2;

/** Why a fitted distribution should not be relied on. */
export type DoubtCode = "parameter-at-limit" | "poor-fit" | "tail-too-light";

const DOUBTS: Record<DoubtCode, string> = {
  "parameter-at-limit": "a parameter ran to its limit",
  "poor-fit": "it fits poorly",
  "tail-too-light": "the largest claim is too large for it",
};

/** One parametric family, fitted to the claims by maximum likelihood. */
export interface FittedDistribution {
  /** The family. */
  name: FamilyName;
  /** The fitted distribution of a recorded claim. With a reporting threshold, it is left-truncated there. */
  law: Law;
  /** The number of parameters that were estimated. */
  parameters: number;
  /** The maximised log-likelihood, with amounts in the file's unit of money. */
  logLikelihood: number;
  /** Akaike's information criterion, 2 × (parameters − logLikelihood). Lower is better. */
  aic: number;
  /** The Anderson–Darling statistic, in a form that allows for tied amounts. About 1 or less is a good fit. */
  distance: number;
  /** Why the distribution should not be relied on, in words for a reader. It is missing if there is no such reason. */
  doubt?: string;
  /** The same reason, for a program to test. `fitClaims` gives it whenever it gives `doubt`. */
  doubtCode?: DoubtCode;
}

/** The best comes first. */
export function rankFamilies(sample: WeightedSample, threshold: number): FittedDistribution[] {
  const fits = FAMILY_NAMES.flatMap((name): FittedDistribution[] => {
    const found = fitFamily(name, sample, threshold);
    if (!found) return [];
    const { law, parameters, logLikelihood } = found;
    const aic = 2 * (parameters - logLikelihood);
    const distance = andersonDarling(law, sample);
    const doubtCode = doubtAbout(name, found, distance, sample);
    const doubts = doubtCode && { doubt: DOUBTS[doubtCode], doubtCode };
    return [{ name, law, parameters, logLikelihood, aic, distance, ...doubts }];
  });
  return fits.sort((a, b) => a.aic - b.aic);
}

function doubtAbout(
  name: FamilyName,
  { law, parameters, isAtLimit }: MaximumLikelihoodFit,
  distance: number,
  sample: WeightedSample,
): DoubtCode | undefined {
  if (isAtLimit) return "parameter-at-limit";
  // Pareto's minimum is just the smallest claim. Estimating it hardly moves the statistic, so it is not counted.
  const hasOneParameter = name === "pareto" || parameters === 1;
  if (distance > (hasOneParameter ? MAX_DISTANCE_ONE_PARAMETER : MAX_DISTANCE_MORE_PARAMETERS)) return "poor-fit";
  // The expected number of claims above the largest. When it is small, it is about the probability of any.
  const expected = sizeOf(sample) * distributionOf(law).survival(sample.values[sample.values.length - 1]);
  return expected < MIN_PROBABILITY_OF_LARGEST ? "tail-too-light" : undefined;
}

/**
 * Whether the estimates lie inside their limits. A fit at a limit only imitates another family, so comparisons skip it.
 */
export function isInteriorFit({ doubtCode }: FittedDistribution): boolean {
  return doubtCode !== "parameter-at-limit";
}

/** Of the families whose AIC is close to the best and that are in no doubt, the one with the fewest parameters. */
export function simplestAdequate(ranked: FittedDistribution[]): FittedDistribution | undefined {
  const close = ranked.filter(({ aic, doubt }) => !doubt && aic <= ranked[0].aic + AIC_SLACK);
  return close.sort((a, b) => a.parameters - b.parameters)[0];
}

/**
 * The integral of the Anderson–Darling statistic, taken at the midpoints between distinct amounts so that ties do no
 * harm.
 */
function andersonDarling(law: Law, sample: WeightedSample): number {
  const { values, counts } = sample;
  const { cdf, survival } = distributionOf(law);
  const size = sizeOf(sample);
  let total = 0;
  let below = 0;
  for (let i = 1; i < values.length; i++) {
    below += counts[i - 1];
    const between = (values[i - 1] + values[i]) / 2;
    const under = cdf(between);
    const over = survival(between);
    // The floor of half a claim keeps one amount far out in a tail from deciding the whole sum.
    total += ((below / size - under) ** 2 * (counts[i - 1] + counts[i])) / 2 / Math.max(under * over, 0.5 / size);
  }
  return total;
}
