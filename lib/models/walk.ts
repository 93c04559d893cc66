/** A renewal or threshold model seen just after each claim, where its surplus is a random walk with steps cA - B. */
import { Refusal } from "../checks/refusal.js";
import type { Distribution } from "../distributions/distribution.js";
import { chanceOf, EVERYWHERE, type Interval, supportIn } from "../distributions/expectation.js";
import { distributionOf } from "../distributions/index.js";
import { ROUNDING } from "../numerics/estimate.js";
import { sum } from "../numerics/sum.js";
import type { RenewalModel } from "./renewal.js";
import type { ThresholdModel } from "./threshold.js";

export type WalkModel = RenewalModel | ThresholdModel;

/** The waits that lead to one class of claims. */
export interface Band {
  /** The place of the class in the model's `claims`. */
  index: number;
  waits: Interval;
  chance: number;
  claim: Distribution;
}

export interface Walk {
  premium: number;
  wait: Distribution;
  /** Only those that can occur. */
  bands: Band[];
  /** The expected premium and claim in one step. */
  income: number;
  outgo: number;
  /** Their difference, and its rounding error. Within that error of 0, it is 0. */
  margin: number;
  marginError: number;
}

/** The classical model: one class of claims, arriving at `rate`. */
export interface PoissonWalk extends Walk {
  rate: number;
  claim: Distribution;
}

function bandsOf(model: WalkModel, wait: Distribution): Band[] {
  const [edges, claims] = model.kind === "renewal" ? [[], [model.claim]] : [model.thresholds, model.claims];
  const bands = claims
    .map((claim, index) => {
      const waits = { from: edges[index - 1] ?? 0, to: edges[index] ?? Infinity };
      return { index, waits, chance: chanceOf(wait, waits), claim: distributionOf(claim) };
    })
    .filter(({ chance }) => chance > 0);
  return bands.length === 1 ? [{ ...bands[0], waits: EVERYWHERE }] : bands;
}

export function walkOf(model: WalkModel): Walk {
  const wait = distributionOf(model.wait);
  const bands = bandsOf(model, wait);
  const income = model.premium * wait.mean;
  const outgo = sum(bands.map(({ chance, claim }) => chance * Math.min(claim.mean, 1e300)));
  const isEndless = bands.some(({ claim }) => claim.mean === Infinity);
  const marginError = isEndless || income === Infinity ? 0 : 16 * ROUNDING * (income + outgo);
  const margin = income - (isEndless ? Infinity : outgo);
  return {
    premium: model.premium,
    wait,
    bands,
    income,
    outgo: isEndless ? Infinity : outgo,
    margin: Math.abs(margin) <= marginError ? 0 : margin,
    marginError,
  };
}

/** The rate of a Poisson stream, or nothing for any other waits. */
export function poissonRate(wait: Distribution): number | undefined {
  return wait.phases?.count === 1 ? wait.abscissa : undefined;
}

export function asPoisson(walk: Walk): PoissonWalk | undefined {
  const rate = poissonRate(walk.wait);
  return rate && walk.bands.length === 1 ? { ...walk, rate, claim: walk.bands[0].claim } : undefined;
}

/** Whether each claim is covered by the premium earned while waiting for it, so that ruin cannot happen. */
export function isHarmless({ premium, wait, bands }: Walk): boolean {
  return bands.every(
    ({ claim, waits }) => claim.most < Infinity && claim.most <= premium * supportIn(wait, waits).least,
  );
}

/** Why ruin is certain in the long run, or nothing if the loading is positive. */
export function missingLoading({ premium, wait, outgo, margin }: Walk): string | undefined {
  if (Number.isNaN(margin)) {
    throw new Refusal("the waits and the claims both have infinite means, so the loading is undefined. Give a horizon");
  }
  if (margin > 0) return undefined;
  const cost =
    outgo < Infinity
      ? `claims average ${+(outgo / wait.mean).toPrecision(6)} per unit of time`
      : "the mean claim is infinite";
  return `there is no positive loading: ${cost}, against a premium of ${premium}`;
}
