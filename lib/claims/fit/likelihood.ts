/** One family's maximum likelihood fit. Claims recorded from a threshold d have the density f(x) / P(X > d). */
import { distributionOf, type Law, lawSchema } from "../../distributions/index.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import { FAMILIES, type FamilyName, type ParametricFamily, scaled } from "./families.js";
import { meanOf, sizeOf, type WeightedSample } from "./sample.js";

/** A parameter whose logarithm ends this close to a limit has run into that limit. */
const AT_LIMIT_DISTANCE = 0.01;

/** The search starts at least this far inside the limits, in the logarithm, so that its first simplex fits inside. */
const START_MARGIN = 1;

/**
 * Under truncation the likelihood can keep rising as ever more of the mass moves below the reporting threshold. The
 * search stops where the probability of exceeding the threshold falls to this.
 */
const LOG_MIN_PROBABILITY = Math.log(1e-25);

export interface MaximumLikelihoodFit {
  /** The distribution of a recorded claim, so left-truncated at the reporting threshold. */
  law: Law;
  parameters: number;
  logLikelihood: number;
  /** The likelihood still rose at the limit of a parameter, where the family turns into another. */
  isAtLimit: boolean;
}

/** Gives nothing if the sample has too few distinct amounts, or too little spread, for the family. */
export function fitFamily(
  name: FamilyName,
  sample: WeightedSample,
  threshold: number,
): MaximumLikelihoodFit | undefined {
  const found =
    name === "exponential" || name === "pareto"
      ? inClosedForm(name, sample, threshold)
      : byNelderMead(FAMILIES[name], sample, threshold);
  return found && Number.isFinite(found.logLikelihood) && lawSchema.safeParse(found.law).success ? found : undefined;
}

function inClosedForm(
  name: "exponential" | "pareto",
  sample: WeightedSample,
  threshold: number,
): MaximumLikelihoodFit | undefined {
  const size = sizeOf(sample);
  if (name === "exponential") {
    // The exponential distribution is memoryless, so truncating it shifts it: a generalized Pareto of shape 0.
    const scale = meanOf(sample, (x) => x - threshold);
    const law: Law = threshold
      ? { kind: "generalized-pareto", shape: 0, scale, min: threshold }
      : { kind: name, rate: 1 / scale };
    return { law, parameters: 1, logLikelihood: -size * (Math.log(scale) + 1), isAtLimit: false };
  }
  if (sample.values.length < 3) return undefined;
  const min = threshold || sample.values[0];
  const meanLogExcess = meanOf(sample, (x) => Math.log(x / min));
  const logLikelihood = -size * (Math.log(meanLogExcess * min) + 1 + meanLogExcess);
  return {
    law: { kind: name, shape: 1 / meanLogExcess, min },
    parameters: threshold ? 1 : 2,
    logLikelihood,
    isAtLimit: false,
  };
}

function byNelderMead(
  family: ParametricFamily,
  sample: WeightedSample,
  threshold: number,
): MaximumLikelihoodFit | undefined {
  if (sample.values.length <= family.limits.length) return undefined;
  const size = sizeOf(sample);
  const unit = Math.exp(meanOf(sample, Math.log));
  const values = sample.values.map((x) => x / unit);
  const logs = values.map(Math.log);
  const limits = family.limits.map((ends) => ends.map(Math.log));
  const logSurvival = (parameters: number[]): number =>
    threshold ? Math.log(distributionOf(family.distribution(parameters)).survival(threshold / unit)) : 0;
  const meanLogDensity = (at: number[]): number => {
    if (at.some((x, i) => x < limits[i][0] || x > limits[i][1])) return -Infinity;
    const parameters = at.map(Math.exp);
    const density = family.logDensity(parameters);
    const logRecordedShare = logSurvival(parameters);
    let total = 0;
    for (let i = 0; i < values.length; i++) total += sample.counts[i] * density(values[i], logs[i]);
    return logRecordedShare < LOG_MIN_PROBABILITY ? -Infinity : total / size - logRecordedShare;
  };
  const moments = {
    mean: meanOf(sample, (x) => x / unit),
    spread: Math.sqrt(meanOf(sample, (x) => Math.log(x / unit) ** 2)),
  };
  const start = family
    .start(moments)
    .map((x, i) => Math.min(Math.max(Math.log(x), limits[i][0] + START_MARGIN), limits[i][1] - START_MARGIN));
  const { at, value, hasSettled } = nelderMead(meanLogDensity, start);
  const parameters = at.map(Math.exp);
  const untruncated = scaled(family.distribution(parameters), unit);
  // Within a factor e of the smallest probability allowed, the search has run into that limit.
  const isAtMinProbability = logSurvival(parameters) < LOG_MIN_PROBABILITY + 1;
  const isAtEnd = at.some((x, i) => limits[i].some((end) => Math.abs(x - end) < AT_LIMIT_DISTANCE));
  return {
    law: threshold ? { kind: "truncated", law: untruncated, min: threshold } : untruncated,
    parameters: at.length,
    logLikelihood: size * (value - Math.log(unit)),
    isAtLimit: !hasSettled || isAtEnd || isAtMinProbability,
  };
}
