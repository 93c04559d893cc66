/** One family's maximum likelihood fit. Claims recorded from a threshold d have the density f(x) / P(X > d). */
import { distributionOf, type Law, lawSchema } from "../../distributions/index.js";
import { nelderMead } from "../../numerics/nelder-mead.js";
import { FAMILIES, type FamilyName, type ParametricFamily, scaled } from "./families.js";
import { meanOf, sizeOf, type WeightedSample } from "./sample.js";

/** A search that ends this close to a limit, in the logarithm, has run into it. */
const NEAR = 0.01;

/** A law that passes the reporting threshold more seldom than this is not looked at. */
const LOG_MIN_PROBABILITY = Math.log(1e-25);

export interface MaximumLikelihoodFit {
  /** The law of a recorded claim. */
  law: Law;
  parameters: number;
  logLikelihood: number;
  /** The likelihood still rose at the limit of a parameter, where the family turns into another. */
  isAtLimit: boolean;
}

/** Nothing if the sample is too small or too even for the family. */
export function fitFamily(
  name: FamilyName,
  sample: WeightedSample,
  threshold: number,
): MaximumLikelihoodFit | undefined {
  const found =
    name === "exponential" || name === "pareto"
      ? inClosedForm(name, sample, threshold)
      : searched(FAMILIES[name], sample, threshold);
  return found && Number.isFinite(found.logLikelihood) && lawSchema.safeParse(found.law).success ? found : undefined;
}

function inClosedForm(
  name: "exponential" | "pareto",
  sample: WeightedSample,
  threshold: number,
): MaximumLikelihoodFit | undefined {
  const size = sizeOf(sample);
  if (name === "exponential") {
    const scale = meanOf(sample, (x) => x - threshold);
    const law: Law = threshold
      ? { kind: "generalized-pareto", shape: 0, scale, min: threshold }
      : { kind: name, rate: 1 / scale };
    return { law, parameters: 1, logLikelihood: -size * (Math.log(scale) + 1), isAtLimit: false };
  }
  if (sample.values.length < 3) return undefined;
  const min = threshold || sample.values[0];
  const rise = meanOf(sample, (x) => Math.log(x / min));
  const logLikelihood = -size * (Math.log(rise * min) + 1 + rise);
  return { law: { kind: name, shape: 1 / rise, min }, parameters: threshold ? 1 : 2, logLikelihood, isAtLimit: false };
}

function searched(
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
  const logChance = (parameters: number[]): number =>
    threshold ? Math.log(distributionOf(family.law(parameters)).survival(threshold / unit)) : 0;
  const meanLogDensity = (at: number[]): number => {
    if (at.some((x, i) => x < limits[i][0] || x > limits[i][1])) return -Infinity;
    const parameters = at.map(Math.exp);
    const density = family.logDensity(parameters);
    const passing = logChance(parameters);
    let total = 0;
    for (let i = 0; i < values.length; i++) total += sample.counts[i] * density(values[i], logs[i]);
    return passing < LOG_MIN_PROBABILITY ? -Infinity : total / size - passing;
  };
  const moments = {
    mean: meanOf(sample, (x) => x / unit),
    spread: Math.sqrt(meanOf(sample, (x) => Math.log(x / unit) ** 2)),
  };
  const start = family
    .start(moments)
    .map((x, i) => Math.min(Math.max(Math.log(x), limits[i][0] + 1), limits[i][1] - 1));
  const { at, value, hasSettled } = nelderMead(meanLogDensity, start);
  const parameters = at.map(Math.exp);
  const whole = scaled(family.law(parameters), unit);
  const isAtEnd = at.some((x, i) => limits[i].some((end) => Math.abs(x - end) < NEAR));
  return {
    law: threshold ? { kind: "truncated", law: whole, min: threshold } : whole,
    parameters: at.length,
    logLikelihood: size * (value - Math.log(unit)),
    isAtLimit: !hasSettled || isAtEnd || logChance(parameters) < LOG_MIN_PROBABILITY + 1,
  };
}
