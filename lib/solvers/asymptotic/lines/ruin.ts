/**
 * Ruin of several lines at a large reserve u, for claims X with tail index α (Biard's thesis, chapter 4). Its cause is one
 * large event, so with horizon T
 *
 *   ψ(u, T) ~ Σ (expected events) P(X > u) Σ weight r^-α.
 *
 * The outer sum is over the shocks with the heaviest tail, and the inner one over the rays of each one's spectral measure.
 * An event along a ray brings ruin from the size r u on. For ultimate ruin, each line's capital grows at its mean gain,
 * and the formula is integrated over time (Proposition 0.0.24). The cost is about the rays times their lines.
 */
import { Decline, unmetAssumption } from "../../../checks/decline.js";
import { WorkLimit } from "../../../checks/work.js";
import {
  blockRay,
  blockRays,
  gumbelRays,
  logChoose,
  type Ray,
  SAMPLING_WARNING,
  type SpectralMeasure,
} from "../../../dependence/directions.js";
import { excessMoment } from "../../../distributions/expectation.js";
import { occupationOf } from "../../../models/environment.js";
import {
  CHANGING_ENVIRONMENT,
  type MarkovModulated,
  type Stream,
  streamsOn,
} from "../../../models/forms/markov-modulated.js";
import { ruinLevel } from "../../../models/ruin-set.js";
import { constantCount } from "../../../numerics/counts.js";
import { type CurveFunction, formulaCurve } from "../../../numerics/estimate.js";
import { WITH_ENDS } from "../../../numerics/gauss.js";
import { integrate } from "../../../numerics/quadrature.js";
import { range } from "../../../numerics/range.js";
import { sum } from "../../../numerics/sum.js";
import { coefficientOverflow, NOT_REGULARLY_VARYING } from "../heaviest.js";

/** An infinite mean claim counts as this, which exceeds any premium. It keeps the compensated sum from becoming NaN. */
const MAX_MEAN = 1e200;

/** The relative tolerance of the integral over time. Sampled rays give it many kinks, and only about two digits anyway. */
const TOLERANCE = 1e-10;
const SAMPLED_TOLERANCE = 1e-4;

/** What one line of one ray costs, in multiply-adds. Most of it is sorting and allocating in `ruinLevel`. */
const RAY_COST = 300;

/** A stream that can bring claims, with its expected number of events. At an infinite horizon, that is per unit of time. */
export interface ActiveStream extends Stream {
  events: number;
}

export function activeStreams({ environment, streams }: MarkovModulated, horizon: number): ActiveStream[] {
  const times = environment.initial.map((_, state) =>
    horizon < Infinity ? occupationOf(environment, state, horizon, 1)[1] : 1,
  );
  return streams
    .map((stream) => ({ ...stream, events: stream.rate * times[stream.state] }))
    .filter(({ events, claim }) => events > 0 && claim.max > 0);
}

/** Each line's premium less its mean claims, or why the formula for ultimate ruin does not apply. */
export function gainsOf(form: MarkovModulated, transfer: number | undefined): number[] | Decline {
  if (form.environment.size > 1) return CHANGING_ENVIRONMENT;
  const gains = form.premiums[0].map(
    (premium, line) =>
      premium - sum(streamsOn(form, line).map(({ rate, claim }) => rate * Math.min(claim.mean, MAX_MEAN))),
  );
  if (transfer === 1 && sum(gains) > 0) return gains.map(() => sum(gains) / gains.length);
  const unloaded = gains.findIndex((gain) => !(gain > 0));
  return unloaded < 0 ? gains : unmetAssumption(`a positive loading on every line (line ${unloaded} has none)`);
}

/** `transfer` is left out where ruin needs every line to fail. Returns the formula, or why it does not apply. */
export function oneLargeEvent(
  form: MarkovModulated,
  shares: readonly number[],
  transfer: number | undefined,
  horizon: number,
): CurveFunction | Decline {
  const sources = activeStreams(form, horizon);
  const gains = horizon < Infinity ? undefined : gainsOf(form, transfer);
  if (gains instanceof Decline) return gains;
  const withoutShare = sources.flatMap(({ lines }) => lines).find((line) => shares[line] === 0);
  if (withoutShare !== undefined && !transfer)
    return new Decline("option", `a large reserve on every line with claims (line ${withoutShare} has no share)`);

  const shapes = [...new Set(sources.map(({ claim }) => claim.tailIndex))].sort((a, b) => a - b);
  if (shapes[0] === Infinity) return NOT_REGULARLY_VARYING;
  const work = new WorkLimit("use fewer lines in each shock");
  // One large event is likelier than two of the heaviest kind only if its tail index is below twice theirs.
  for (const shape of shapes.filter((each) => each < 2 * shapes[0])) {
    const heaviest = sources.filter(({ claim }) => claim.tailIndex === shape);
    const terms = heaviest.map((source) => {
      const { at, isSampled } = eventCoefficient(source, transfer, work);
      return {
        isSampled,
        claim: source.claim,
        factor: source.events * (gains ? overAllTime(at, shares, gains, shape, isSampled) : at(shares)),
      };
    });
    const total = sum(terms.map(({ factor }) => factor));
    if (!(total < Infinity)) throw coefficientOverflow(shape);
    if (total === 0) continue;
    // Ultimate ruin takes the integrated tail, which is u P(X > u) / (α - 1) for a Pareto distribution.
    const tailFactor = (claim: ActiveStream["claim"], reserve: number): number =>
      gains ? excessMoment(claim, reserve) : claim.survival(reserve);
    return {
      at: formulaCurve((reserve) => sum(terms.map(({ factor, claim }) => factor * tailFactor(claim, reserve)))),
      warnings: terms.some(({ isSampled }) => isSampled) ? [SAMPLING_WARNING] : [],
    };
  }
  if (sources.length === 0) return { at: formulaCurve(() => 0), warnings: [] };
  return unmetAssumption("a model in which every line is likeliest to fail through no more than one large event");
}

/**
 * (α - 1) ∫ at(shares + v gains) dv, over the times v from 0 to ∞. `at` is homogeneous of degree -α, so a substitution
 * turns this into a mean over the segment from the normalised gains to the shares.
 */
function overAllTime(
  at: (shares: readonly number[]) => number,
  shares: readonly number[],
  gains: number[],
  shape: number,
  isSampled: boolean,
): number {
  const total = sum(gains);
  const along = (w: number): number => {
    const part = w ** (1 / (shape - 1));
    return at(shares.map((share, i) => part * share + ((1 - part) * gains[i]) / total));
  };
  return integrate(along, [0, 0.5, 1], isSampled ? SAMPLED_TOLERANCE : TOLERANCE, WITH_ENDS).value / total;
}

/** Σ weight r^-α for one event, as a function of the shares. */
function eventCoefficient(
  { lines, claim, structure }: Stream,
  transfer: number | undefined,
  work: WorkLimit,
): { at(shares: readonly number[]): number; isSampled: boolean } {
  const size = lines.length;
  const shape = claim.tailIndex;
  if (transfer === 1) {
    const q = size > 1 ? structure.tailCoefficient(constantCount(size), shape).value : 1;
    return { at: () => q, isSampled: false };
  }
  const { rays = [], blocks = [], gumbels = [] } = structure.spectralMeasure(size, shape);
  const sampled = transfer === 0 ? [] : gumbels.flatMap(({ weight, theta }) => gumbelRays(weight, theta, size, shape));
  const at = (shares: readonly number[]): number => {
    const own = lines.map((line) => shares[line]);
    const symmetricRays =
      transfer === 0
        ? firstToFail({ blocks, gumbels }, own, shape)
        : transfer
          ? blockRays(blocks, own)
          : [blockRay(blocks[size] ?? 0, [...own.keys()])];
    const all = [...rays, ...sampled, ...symmetricRays];
    work.declare(RAY_COST * all.length * size, 0);
    const levelOf = ({ members, ratios }: Ray): number =>
      ruinLevel(
        shares,
        members.map((i) => lines[i]),
        ratios,
        transfer,
      );
    return sum(all.map((ray) => ray.weight && ray.weight * levelOf(ray) ** -shape));
  };
  return { at, isSampled: sampled.length > 0 };
}

/** Without transfers only the smallest share in a block matters, so the subsets need not be listed. */
function firstToFail({ blocks = [], gumbels = [] }: SpectralMeasure, shares: number[], shape: number): Ray[] {
  const size = shares.length;
  const order = [...shares.keys()].sort((a, b) => shares[a] - shares[b]);
  const sizes = range(1, size).filter((k) => blocks[k] > 0);
  const asSmallest = order.map((i, rank) => {
    const probabilities = sizes.map((k) =>
      k <= size - rank ? blocks[k] * Math.exp(logChoose(size - 1 - rank, k - 1) - logChoose(size, k)) : 0,
    );
    return blockRay(sum(probabilities), [i]);
  });
  const anyPasses = gumbels.map(({ weight, theta }) => {
    const norm = sum(shares.map((share) => (shares[order[0]] / share) ** (shape * theta))) ** (1 / theta);
    return blockRay(weight * norm, [order[0]]);
  });
  return [...asSmallest, ...anyPasses];
}
