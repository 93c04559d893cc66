/** A rule that the search found, as a threshold, earthquake or flood model. */
import { mixture } from "../../distributions/mixture.js";
import type { Model } from "../../models/index.js";
import type { RenewalModel } from "../../models/renewal.js";
import { sum } from "../../numerics/sum.js";
import { YEAR } from "../calendar.js";
import { type Candidate, classDistributions, type DistributionName, type Recipe } from "./claim-distribution.js";
import { rankFamilies, simplestAdequate } from "./ranking.js";
import { sampleOf } from "./sample.js";
import type { RuleFinding } from "./search.js";
import { SIGNIFICANCE_LEVEL } from "./timing.js";

/** The best model of one kind in which claims depend on their waits. */
export interface DependentFit extends Pick<RuleFinding, "kind" | "run" | "statistic" | "pValue"> {
  /** In years. */
  threshold: number;
  /** The same, unless Poisson waits would reach it clearly more or less often than the observed ones do. */
  modelThreshold: number;
  /** The claims after short waits and long ones, or the ordinary and the severe. */
  classes: { claims: number; mean: number; law: DistributionName }[];
}

export interface Dependent extends Candidate {
  fit: DependentFit;
  /** The same claims in the same proportions, with no regard to the waits. */
  twin: RenewalModel;
}

/** `classical` gives the premium and the waits. `asked` is the user's law, and `fallback` serves where no family fits. */
export function dependentModel(
  { kind, run, statistic, pValue, longShare, ...finding }: RuleFinding,
  classical: RenewalModel & { wait: { rate: number } },
  setting: Omit<Recipe, "classes">,
  { asked, fallback }: { asked?: DistributionName; fallback: DistributionName },
): Dependent {
  const samples = finding.classes.map((amounts) => sampleOf(amounts.sort(), setting.tailFrom));
  // Without evidence, a law for each class would show the noise in its tail, and not the effect of dependence.
  const own = samples.map((sample) =>
    pValue < SIGNIFICANCE_LEVEL && !asked
      ? simplestAdequate(rankFamilies(sample, setting.reportingThreshold))?.name
      : undefined,
  );
  const isVaried = samples.every(({ values }) => values.length > 3) || asked === "empirical";
  const names = own.map((name) => (isVaried && asked) || (own.every(Boolean) && name) || fallback);
  const recipe = { ...setting, classes: samples.map((sample, i) => ({ sample, name: names[i] })) };
  const [ordinary, severe] = classDistributions(recipe);

  // Left where it was found, the threshold would change the mix of claims, and so their expected cost.
  const { premium, wait } = classical;
  const found = finding.threshold / YEAR;
  const count = sum(finding.classes.map(({ length }) => length));
  const isOff =
    Math.abs(Math.exp(-wait.rate * found) - longShare) > 2 * Math.sqrt((longShare * (1 - longShare)) / count);
  const threshold = isOff ? -Math.log(longShare) / wait.rate : found;
  const model: Model =
    kind === "threshold"
      ? { kind, premium, wait, thresholds: [threshold], claims: [ordinary, severe] }
      : { kind, premium, wait, threshold, run, ordinary, severe };

  const long = Math.exp(-wait.rate * threshold);
  const marked = kind === "flood" ? long * (1 - long) ** run : (long ** run * (1 - long)) / (1 - long ** run);
  const twin = { ...classical, claim: mixture({ weights: [1 - marked, marked], parts: [ordinary, severe] }) };
  const classes = finding.classes.map((amounts, i) => ({
    claims: amounts.length,
    mean: sum(amounts) / amounts.length,
    law: names[i],
  }));
  return {
    model,
    recipe,
    twin,
    fit: { kind, threshold: found, modelThreshold: threshold, run, statistic, pValue, classes },
  };
}
