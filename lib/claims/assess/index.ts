/** How much capital the claims call for, and how far that figure can be trusted. */
import { z } from "zod";
import { check } from "../../checks/check.js";
import { amount, between, record, wholeNumber } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import { range } from "../../numerics/range.js";
import { allocation } from "../../quantities/allocation.js";
import type { Answer } from "../../quantities/answer.js";
import type { Claims } from "../claims.js";
import { type DistributionName, marginalDistribution } from "../fit/claim-distribution.js";
import type { DependentFit } from "../fit/dependent.js";
import { type Fitting, fitFields, fitting } from "../fit/index.js";
import { isInteriorFit } from "../fit/ranking.js";
import type { Fit, FitOptions } from "../fit/types.js";
import { percent } from "../words.js";
import { type BootstrapInterval, capitalInterval } from "./bootstrap.js";
import {
  type Attempt,
  attempt,
  type CapitalTarget,
  canSimulate,
  capitalOf,
  isLargeBook,
  ruinAt,
  ruinCurve,
} from "./capital.js";

const USUAL = { horizon: 1, probability: 0.005, resamples: 199, seed: 1 };
const MIN_CLAIMS = 5;

/** For a large book, each resample takes seconds. */
const FEW_RESAMPLES = 39;

/** Besides the two empirical laws, this many of the best families are compared. */
const FAMILIES_COMPARED = 3;

export interface AssessOptions extends FitOptions {
  /** In years. 1 by default. */
  horizon?: number;
  /** The largest acceptable probability of ruin. 0.005 by default. */
  probability?: number;
  /** The capital held, whose probability of ruin is then given too. */
  reserve?: number;
  /** For the bootstrap. 199 by default, or 39 if the horizon holds more than 3,000 claims. */
  resamples?: number;
  seed?: number;
}

export interface Assessment {
  claims: Claims;
  fit: Fit;
  horizon: number;
  probability: number;
  seed: number;
  /** The least reserve that holds ruin to `probability`, and what estimation error allows. */
  capital: Answer;
  interval: Attempt<BootstrapInterval>;
  /** The probability of ruin with the reserve that was given. */
  held?: { reserve: number; ruin: Answer };
  curve: { reserves: number[]; ruin: Attempt<Answer<number[]>> };
  /** The capital under each claim law, with claims independent. */
  byLaw: { law: DistributionName; capital: Attempt }[];
  /** The capital in each dependent model, and with the same claims independent. */
  byDependence: { fit: DependentFit; capital: Attempt; independent: Attempt }[];
  /** Each line's share of the capital, for the least expected area in red. */
  shares?: Attempt<Answer<number[]>>;
  assumptions: string[];
  warnings: string[];
}

/** @internal */
export const assessFields = {
  ...fitFields,
  horizon: between(1e-3, 1000, "a number of years, from 0.001 to the limit of 1000").optional(),
  probability: between(1e-12, 0.5, "a probability from 1e-12 to 0.5, such as 0.005 for the 99.5% level").optional(),
  reserve: amount.optional(),
  resamples: wholeNumber(19, 100_000).optional(),
  seed: z.int("a whole number").optional(),
};
const optionsSchema = record(assessFields);

/** @internal Checks all that can be checked quickly. */
export function fitForAssessment(claims: Claims, options: AssessOptions): Fitting {
  const fitted = fitting(claims, check(optionsSchema, options, "options"));
  const { claims: count, rate, dependence } = fitted.fit;
  if (count < MIN_CLAIMS)
    throw new Refusal(`${claims.source} holds ${count} claims, but an assessment needs at least ${MIN_CLAIMS}`);
  const isAsked = options.dependence === dependence.preferred;
  if (
    fitted.chosen === fitted.independent ||
    isAsked ||
    canSimulate({ rate, horizon: options.horizon ?? USUAL.horizon })
  )
    return fitted;
  const plain = fitting(claims, { ...options, dependence: "independent" });
  plain.fit.warnings.push(
    `There is evidence for the ${dependence.preferred} model, but the horizon holds too many claims to simulate it. They are taken as independent.`,
  );
  return plain;
}

export function assessClaims(claims: Claims, options: AssessOptions = {}): Assessment {
  const fitted = fitForAssessment(claims, options);
  const { fit, chosen, independent, classical } = fitted;
  const { horizon = USUAL.horizon, probability = USUAL.probability, seed = USUAL.seed, reserve } = options;
  const target: CapitalTarget = { horizon, probability, seed, rate: fit.rate };
  const { resamples = isLargeBook(target) ? FEW_RESAMPLES : USUAL.resamples } = options;
  const dependent = canSimulate(target) ? fitted.dependent : [];
  const twins = dependent.map(({ independentVersion }) => attempt(() => capitalOf(independentVersion, target)));
  const guesses = twins.map((twin) => ("value" in twin ? twin.value : 0));
  const capital = capitalOf(
    chosen.model,
    target,
    guesses.find((_, i) => dependent[i] === chosen),
  );
  const reserves = reservesUpTo(Math.max(2 * capital.value, 1.2 * (reserve ?? 0)) || fit.premium * horizon);

  const families = fit.laws.filter(isInteriorFit).slice(0, FAMILIES_COMPARED);
  const names = new Set<DistributionName>([
    fit.law,
    ...(fit.tail ? ["spliced" as const] : []),
    ...families.map(({ name }) => name),
    "empirical",
  ]);
  const byLaw = Array.from(names, (law) => {
    if (law === fit.law && chosen === independent) return { law, capital };
    const classes = independent.recipe.classes.map(({ sample }) => ({ sample, name: law }));
    return {
      law,
      capital: attempt(() => capitalOf(classical(marginalDistribution({ ...independent.recipe, classes })), target)),
    };
  });
  const byDependence = dependent.map((each, i) => ({
    fit: each.fit,
    capital: each === chosen ? capital : attempt(() => capitalOf(each.model, target, guesses[i], 0.02)),
    independent: twins[i],
  }));
  const shares = (): Answer<number[]> =>
    allocation(fit.model, { reserve: capital.value, horizon, criterion: "area-in-red", tolerance: 1e-3, seed });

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
    ...(reserve !== undefined && { held: { reserve, ruin: ruinAt(chosen.model, target, reserve) } }),
    curve: { reserves, ruin: attempt(() => ruinCurve(chosen.model, target, reserves)) },
    byLaw,
    byDependence,
    ...(fit.lines.length > 1 && capital.value > 0 && { shares: attempt(shares) }),
    assumptions: [...defaults.filter((line) => line !== false), ...fit.assumptions],
    warnings: [...(capital.warnings ?? []).map((warning) => `In computing the capital, ${warning}.`), ...fit.warnings],
  };
}

/** 40 to 100 round reserves. */
function reservesUpTo(top: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(top / 40));
  const step = unit * ([5, 2].find((multiple) => 40 * multiple * unit <= top) ?? 1);
  return range(0, Math.ceil(top / step)).map((i) => +(i * step).toPrecision(12));
}
