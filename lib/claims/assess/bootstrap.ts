/**
 * The capital's estimation error, by Rubin's Bayesian bootstrap. Each claim gets an exponential weight, and the rate
 * and the severity are fitted again. The premium and the family of the distribution stay fixed. Unlike a redrawn
 * sample, a weighted one loses no claim, so a small sample can always be fitted.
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

/** The ends of a wider interval would rest on too few resamples to be steady. */
const COVERAGE = 0.9;

/**
 * A resample's ruin curve has this many points per doubling of the reserve. They are 9% apart: enough to interpolate.
 */
const POINTS_PER_DOUBLING = 8;

/** Its reserves, as multiples of the estimated capital: from a quarter to nearly three, where most resamples fall. */
const RESERVE_MULTIPLES = range(-2, 1.5, 1 / POINTS_PER_DOUBLING).map((doublings) => 2 ** doublings);

/** A percentile interval for the capital, from a Bayesian bootstrap of the claims. */
export interface BootstrapInterval {
  /** The lower end, in the file's unit of money. */
  low: number;
  /** The upper end, in the file's unit of money. */
  high: number;
  /** The nominal coverage, which is 0.9. */
  coverage: number;
  /** The number of resamples that were drawn. */
  resamples: number;
}

/**
 * Simulating a dependent model for each resample would take too long. So each resample is solved exactly with its
 * claims taken as independent, and the result is scaled by the ratio of the dependent capital to the independent one in
 * the original sample.
 */
export function capitalInterval(
  { chosen, independent, classical }: Fitting,
  target: CapitalTarget,
  capital: number,
  resamples: number,
): BootstrapInterval {
  const size = ({ classes }: Recipe): number => sum(classes.map(({ sample }) => sizeOf(sample)));
  const { horizon, probability } = target;
  const options = { horizon, method: "exact", tolerance: ROUGH } as const;
  const refittedCapital = (recipe: Recipe, near: number): number => {
    const model = classical(marginalDistribution(recipe), (target.rate * size(recipe)) / size(chosen.recipe));
    if (isLargeBook(target)) return capitalOf({ model, method: "exact" }, target).value;
    // One ruin curve costs far less than a search for the capital. Where it crosses the target probability, the capital
    // is interpolated on logarithmic axes. The search is only needed if it does not cross.
    const reserve = RESERVE_MULTIPLES.map((multiple) => multiple * near);
    const psi = near > 0 ? ruinProbability(model, { ...options, reserve }).value : [];
    const i = psi.findIndex((value) => value <= probability);
    if (!(i > 0 && psi[i] > 0)) return requiredReserve(model, { ...options, probability }).value;
    return (
      reserve[i - 1] *
      (reserve[i] / reserve[i - 1]) ** (Math.log(psi[i - 1] / probability) / Math.log(psi[i - 1] / psi[i]))
    );
  };
  const centre = chosen === independent ? capital : refittedCapital(chosen.recipe, capital);
  const capitals = Float64Array.from({ length: resamples }, (_, k) => {
    const random = new Random(noteSeed(target.seed), k);
    // The weights of `count` equal claims are exponential, so their sum is gamma.
    const classes = chosen.recipe.classes.map(({ sample: { values, counts }, name }) => ({
      name,
      sample: { values, counts: counts.map((count) => random.gamma(count)) },
    }));
    return refittedCapital({ ...chosen.recipe, classes }, centre) * (centre > 0 ? capital / centre : 1);
  }).sort();
  const outside = Math.max(Math.round(((resamples + 1) * (1 - COVERAGE)) / 2), 1);
  return { low: capitals[outside - 1], high: capitals[resamples - outside], coverage: COVERAGE, resamples };
}
