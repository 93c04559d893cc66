/** How much capital the claims call for, and how far that figure can be trusted. */
import { z } from "zod";
import { check } from "../../checks/check.js";
import { amount, between, record, wholeNumber } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import type { RenewalModel } from "../../models/renewal.js";
import { range } from "../../numerics/range.js";
import { allocation } from "../../quantities/allocation.js";
import type { Answer } from "../../quantities/answer.js";
import type { Claims } from "../claims.js";
import { type DistributionName, marginalDistribution } from "../fit/claim-distribution.js";
import { type Fitting, fitFields, fitting } from "../fit/index.js";
import { isInteriorFit } from "../fit/ranking.js";
import { percent, withoutRoundingNoise } from "../words.js";
import { attempt } from "./attempt.js";
import { capitalInterval } from "./bootstrap.js";
import { type CapitalTarget, canSimulate, capitalOf, isLargeBook, ruinAt, ruinCurve } from "./capital.js";
import type { Assessment, AssessOptions } from "./types.js";

const DEFAULTS = {
  /** One year at the 99.5% level is the standard of Solvency II. */
  horizon: 1,
  probability: 0.005,
  /** With 199 resamples, the ends of a 90% interval are exactly the tenth smallest and the tenth largest. */
  resamples: 199,
  /** For a large book each resample takes seconds. With 39, the ends are the second smallest and largest. */
  resamplesForLargeBook: 39,
  seed: 1,
};

/** With fewer resamples, even the smallest and the largest of them span less than a 90% interval. */
const MIN_RESAMPLES = 19;

/** This many resamples already take an hour or more. */
const MAX_RESAMPLES = 100_000;

/** A fit takes two claims, but a bootstrap of fewer than this says nothing about the error. */
const MIN_CLAIMS = 5;

/** Besides the empirical and spliced distributions, this many of the best families are compared. */
const FAMILIES_COMPARED = 3;

/** The relative tolerance for the dependent models that were not chosen, which are only there for comparison. */
const COMPARISON_TOLERANCE = 0.02;

/** The report shows the lines' shares to three digits. */
const SHARES_TOLERANCE = 1e-3;

/**
 * The ruin curve runs to these multiples of the capital needed and of the capital held, so that both lie well inside.
 */
const CURVE_REACH = { needed: 2, held: 1.2 };

/** The curve has at least this many steps, which is enough to look smooth. */
const MIN_CURVE_STEPS = 40;

/** @internal */
export const assessFields = {
  ...fitFields,
  horizon: between(1e-3, 1000, "a number of years, from 0.001 to the limit of 1000").optional(),
  probability: between(1e-12, 0.5, "a probability from 1e-12 to 0.5, such as 0.005 for the 99.5% level").optional(),
  reserve: amount.optional(),
  resamples: wholeNumber(MIN_RESAMPLES, MAX_RESAMPLES).optional(),
  seed: z.int("a whole number").optional(),
};
const optionsSchema = record(assessFields);

/**
 * @internal The quick part of an assessment: it checks the options and fits the model, so that bad input fails early.
 */
export function fitForAssessment(claims: Claims, options: AssessOptions): Fitting {
  const fitted = fitting(claims, check(optionsSchema, options, "options"));
  const { claims: count, rate, dependence } = fitted.fit;
  if (count < MIN_CLAIMS)
    throw new Refusal(`${claims.source} holds ${count} claims, but an assessment needs at least ${MIN_CLAIMS}`);
  const isAsked = options.dependence === dependence.preferred;
  if (
    fitted.chosen === fitted.independent ||
    isAsked ||
    canSimulate({ rate, horizon: options.horizon ?? DEFAULTS.horizon })
  )
    return fitted;
  const asIndependent = fitting(claims, { ...options, dependence: "independent" });
  asIndependent.fit.warnings.push(
    `There is evidence for the ${dependence.preferred} model, but the horizon holds too many claims to simulate it. They are taken as independent.`,
  );
  return asIndependent;
}

/**
 * Fits a model to claims, and computes all that the capital report holds: the capital needed, its bootstrap interval,
 * the ruin curve, and the capital under other severity distributions and kinds of dependence.
 *
 * @example
 * const claims = await readClaims("claims.csv");
 * const { capital, interval } = assessClaims(claims, { probability: 0.005, horizon: 1, resamples: 19 });
 * show(capital);
 * if ("low" in interval) console.log(interval.low, interval.high);
 */
export function assessClaims(claims: Claims, options: AssessOptions = {}): Assessment {
  const fitted = fitForAssessment(claims, options);
  const { fit, chosen, independent, classical } = fitted;
  const { horizon = DEFAULTS.horizon, probability = DEFAULTS.probability, seed = DEFAULTS.seed, reserve } = options;
  const target: CapitalTarget = { horizon, probability, seed, rate: fit.rate };
  const { resamples = isLargeBook(target) ? DEFAULTS.resamplesForLargeBook : DEFAULTS.resamples } = options;
  const dependent = canSimulate(target) ? fitted.dependent : [];
  const exactCapital = (model: RenewalModel): Answer => capitalOf({ model, method: "exact" }, target);
  // The exact capital with independent claims is cheap, and is a good first guess for the simulated one.
  const ifIndependent = dependent.map(({ independentVersion }) => attempt(() => exactCapital(independentVersion)));
  const guesses = ifIndependent.map((each) => ("value" in each ? each.value : 0));
  const guess = guesses.find((_, i) => dependent[i] === chosen);
  const capital = capitalOf(chosen, target, guess);
  const reach = Math.max(CURVE_REACH.needed * capital.value, CURVE_REACH.held * (reserve ?? 0));
  const reserves = reservesUpTo(reach || fit.premium * horizon);

  const families = fit.laws.filter(isInteriorFit).slice(0, FAMILIES_COMPARED);
  const names = new Set<DistributionName>([
    fit.law,
    ...(fit.tail ? ["spliced" as const] : []),
    ...families.map(({ name }) => name),
    "empirical",
  ]);
  const byLaw = Array.from(names, (name) => {
    if (name === fit.law && chosen === independent) return { law: name, capital };
    const recipe = {
      ...independent.recipe,
      classes: independent.recipe.classes.map(({ sample }) => ({ sample, name })),
    };
    return { law: name, capital: attempt(() => exactCapital(classical(marginalDistribution(recipe)))) };
  });
  const byDependence = dependent.map((each, i) => ({
    fit: each.fit,
    capital: each === chosen ? capital : attempt(() => capitalOf(each, target, guesses[i], COMPARISON_TOLERANCE)),
    independent: ifIndependent[i],
  }));
  const shares = (): Answer<number[]> =>
    allocation(fit.model, {
      reserve: capital.value,
      horizon,
      criterion: "area-in-red",
      tolerance: SHARES_TOLERANCE,
      seed,
    });

  const defaults = [
    options.horizon === undefined && "The horizon is 1 year (--horizon).",
    options.probability === undefined &&
      `The capital holds the probability of ruin to ${percent(probability)} (--probability).`,
    options.resamples === undefined && `The bootstrap draws ${resamples} resamples (--resamples).`,
    options.seed === undefined && `Random draws use the seed ${seed} (--seed).`,
  ];
  return {
    claims,
    fit,
    horizon,
    probability,
    seed,
    capital,
    interval: attempt(() => capitalInterval(fitted, target, capital.value, resamples)),
    ...(reserve !== undefined && { held: { reserve, ruin: ruinAt(chosen, target, reserve) } }),
    curve: { reserves, ruin: attempt(() => ruinCurve(chosen, target, reserves)) },
    byLaw,
    byDependence,
    ...(fit.lines.length > 1 && capital.value > 0 && { shares: attempt(shares) }),
    assumptions: [...defaults.filter((line) => line !== false), ...fit.assumptions],
    warnings: [...(capital.warnings ?? []).map((warning) => `In computing the capital, ${warning}.`), ...fit.warnings],
  };
}

/** Reserves from 0 to at least `top`, in 40 to 100 steps of 1, 2 or 5 times a power of ten. */
function reservesUpTo(top: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(top / MIN_CURVE_STEPS));
  const step = unit * ([5, 2].find((multiple) => MIN_CURVE_STEPS * multiple * unit <= top) ?? 1);
  return range(0, Math.ceil(top / step)).map((i) => withoutRoundingNoise(i * step));
}
