/** Turns a timing rule that the search found into a threshold, earthquake or flood model. */
import type { Exponential } from "../../distributions/exponential.js";
import { mixture } from "../../distributions/mixture.js";
import type { RenewalModel } from "../../models/renewal.js";
import { sum } from "../../numerics/sum.js";
import { YEAR } from "../calendar.js";
import { type Candidate, classDistributions, type DistributionName, type Recipe } from "./claim-distribution.js";
import { MAX_PARAMETERS } from "./families.js";
import { rankFamilies, simplestAdequate } from "./ranking.js";
import type { RuleFinding } from "./rule-search.js";
import { sampleOf } from "./sample.js";
import { SIGNIFICANCE_LEVEL } from "./timing.js";
import { TIMING_RULES, type TimingRuleName } from "./timing-rules.js";

/** The waits count as not Poisson if the share of long ones is off by this many standard errors: a test at about 5%. */
const MAX_STANDARD_ERRORS = 2;

/** The best-fitting model of one kind in which a claim's size depends on the inter-claim times (waits) before it. */
export interface DependentFit {
  /**
   * The model. "threshold" marks a claim after one long wait, "earthquake" after a run of long waits, and "flood"
   * after a run of short ones.
   */
  kind: TimingRuleName;
  /** The length from which a wait counts as long, in years, as estimated from the claims. */
  threshold: number;
  /**
   * The threshold that the model uses, in years. It equals `threshold`, unless the observed waits are clearly not those
   * of a Poisson process. Then it is moved so that the model keeps the observed share of long waits.
   */
  modelThreshold: number;
  /** How many long or short waits in a row mark a claim. It is 1 in the threshold model. */
  run: number;
  /**
   * The rank-sum statistic of the two classes, in standard deviations. It is positive if the marked claims are larger.
   */
  statistic: number;
  /** The two-sided p-value against independence, with Šidák's correction for all the rules that were tried. */
  pValue: number;
  /** The two classes of claims: first the ordinary ones, and then those that the rule marks. */
  classes: {
    /** The number of claims in the class. */
    claims: number;
    /** Their mean amount, in the file's unit of money. */
    mean: number;
    /** The name of the severity distribution that the class is given. */
    law: DistributionName;
  }[];
}

export interface DependentCandidate extends Candidate {
  fit: DependentFit;
  /** The same two classes of claims in the same proportions, but independent of the waits. */
  independentVersion: RenewalModel;
}

/**
 * `classical` gives the premium and the waits. `asked` is the distribution that the user named, and `fallback` is used
 * where no parametric family fits.
 */
export function dependentModel(
  { name, run, statistic, pValue, longShare, ...finding }: RuleFinding,
  classical: RenewalModel & { wait: Exponential },
  setting: Omit<Recipe, "classes">,
  { asked, fallback }: { asked?: DistributionName; fallback: DistributionName },
): DependentCandidate {
  const rule = TIMING_RULES[name];
  const samples = finding.classes.map((amounts) => sampleOf(amounts.sort(), setting.tailFrom));
  // Each class gets its own family only if there is evidence that the classes differ. Otherwise a gap between their
  // capital figures would come from the noise in two fitted tails, and be mistaken for an effect of dependence.
  const own = samples.map((sample) =>
    pValue < SIGNIFICANCE_LEVEL && !asked
      ? simplestAdequate(rankFamilies(sample, setting.reportingThreshold))?.name
      : undefined,
  );
  const canFitAsked = samples.every(({ values }) => values.length > MAX_PARAMETERS) || asked === "empirical";
  const names = own.map((family) => (canFitAsked && asked) || (own.every(Boolean) && family) || fallback);
  const recipe = { ...setting, classes: samples.map((sample, i) => ({ sample, name: names[i] })) };
  const [ordinary, severe] = classDistributions(recipe);

  // The model has exponential waits. If the real ones are not, the estimated threshold would give the model another
  // share of long waits, and so another expected cost. The threshold is then moved to keep the observed share.
  const { premium, wait } = classical;
  const estimated = finding.threshold / YEAR;
  const count = sum(finding.classes.map(({ length }) => length));
  const standardError = Math.sqrt((longShare * (1 - longShare)) / count);
  const isOff = Math.abs(Math.exp(-wait.rate * estimated) - longShare) > MAX_STANDARD_ERRORS * standardError;
  const threshold = isOff ? -Math.log(longShare) / wait.rate : estimated;

  const marked = rule.markedShare(Math.exp(-wait.rate * threshold), run);
  const claim = mixture({ weights: [1 - marked, marked], parts: [ordinary, severe] });
  const classes = finding.classes.map((amounts, i) => ({
    claims: amounts.length,
    mean: sum(amounts) / amounts.length,
    law: names[i],
  }));
  return {
    model: rule.model({ premium, wait, threshold, run, ordinary, severe }),
    method: "simulation",
    recipe,
    independentVersion: { ...classical, claim },
    fit: { kind: name, threshold: estimated, modelThreshold: threshold, run, statistic, pValue, classes },
  };
}
