/**
 * The capital's estimation error, by Rubin's Bayesian bootstrap. Each claim gets an exponential weight, and the rate and
 * the law are fitted again. The premium and the kind of law stay. Unlike a redrawn sample, a weighted one loses no claim,
 * so a small sample can always be fitted.
 */

import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { noteSeed } from "../../numerics/seeds.js";
import { sum } from "../../numerics/sum.js";
import { requiredReserve } from "../../quantities/required-reserve.js";
import { ruinProbability } from "../../quantities/ruin-probability.js";
import { ROUGH } from "../../solvers/optimisers/reserve-search.js";
import { marginalDistribution, type Recipe } from "../fit/claim-distribution.js";
import type { Fitting } from "../fit/index.js";
import { sizeOf } from "../fit/sample.js";
import { type CapitalTarget, capitalOf, isLargeBook } from "./capital.js";

const COVERAGE = 0.9;

/** Reserves as multiples of the capital, 9% apart. */
const LADDER = range(-16, 12).map((step) => 2 ** (step / 8));

export interface BootstrapInterval {
  low: number;
  high: number;
  /** The share of the resamples that lie between them. */
  coverage: number;
  resamples: number;
}

/** A dependent model has no exact route, so its capital is moved in step with that of the same claims made independent. */
export function capitalInterval(
  { chosen, independent, classical }: Fitting,
  target: CapitalTarget,
  capital: number,
  resamples: number,
): BootstrapInterval {
  const size = ({ classes }: Recipe): number => sum(classes.map(({ sample }) => sizeOf(sample)));
  const { horizon, probability } = target;
  const options = { horizon, method: "exact", tolerance: ROUGH } as const;
  const refitted = (recipe: Recipe, near: number): number => {
    const model = classical(marginalDistribution(recipe), (target.rate * size(recipe)) / size(chosen.recipe));
    if (isLargeBook(target)) return capitalOf(model, target).value;
    // One curve costs a fraction of a search, and most resamples cross the target on it.
    const reserve = LADDER.map((multiple) => multiple * near);
    const psi = near > 0 ? ruinProbability(model, { ...options, reserve }).value : [];
    const i = psi.findIndex((value) => value <= probability);
    if (!(i > 0 && psi[i] > 0)) return requiredReserve(model, { ...options, probability }).value;
    return (
      reserve[i - 1] *
      (reserve[i] / reserve[i - 1]) ** (Math.log(psi[i - 1] / probability) / Math.log(psi[i - 1] / psi[i]))
    );
  };
  const centre = chosen === independent ? capital : refitted(chosen.recipe, capital);
  const capitals = Float64Array.from({ length: resamples }, (_, k) => {
    const random = new Random(noteSeed(target.seed), k);
    const classes = chosen.recipe.classes.map(({ sample: { values, counts }, name }) => ({
      name,
      sample: { values, counts: counts.map((count) => random.gamma(count)) },
    }));
    return refitted({ ...chosen.recipe, classes }, centre) * (centre > 0 ? capital / centre : 1);
  }).sort();
  const outside = Math.max(Math.round(((resamples + 1) * (1 - COVERAGE)) / 2), 1);
  return { low: capitals[outside - 1], high: capitals[resamples - outside], coverage: COVERAGE, resamples };
}
