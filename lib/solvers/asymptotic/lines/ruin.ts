/**
 * Ruin of several lines at a large reserve (Biard's thesis, chapter 4). One large event is its cause, so
 *
 *   ψ(u, T) ~ Σ (expected events) P(X > u) Σ weight r^-α,
 *
 * over the shocks with the heaviest tail and over the rays of each, where r u is the size at which that ray is ruin.
 * For ever, the shares drift with the lines' mean gains, and time is integrated out (Proposition 0.0.24).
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

/** A stream that can come, with its expected number of events. For ever, that is per unit of time. */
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

/** Each line's premium less its mean claims, or why the formula for ever does not apply. */
export function gainsOf(form: MarkovModulated, transfer: number | undefined): number[] | Decline {
  if (form.environment.size > 1) return CHANGING_ENVIRONMENT;
  const gains = form.premiums[0].map(
    (premium, line) =>
      premium - sum(streamsOn(form, line).map(({ rate, claim }) => rate * Math.min(claim.mean, 1e200))),
  );
  if (transfer === 1 && sum(gains) > 0) return gains.map(() => sum(gains) / gains.length);
  const short = gains.findIndex((gain) => !(gain > 0));
  return short < 0 ? gains : unmetAssumption(`a positive loading on every line (line ${short} has none)`);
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
  const bare = sources.flatMap(({ lines }) => lines).find((line) => shares[line] === 0);
  if (bare !== undefined && !transfer)
    return new Decline("option", `a large reserve on every line with claims (line ${bare} has no share)`);

  const shapes = [...new Set(sources.map(({ claim }) => claim.tailIndex))].sort((a, b) => a - b);
  if (shapes[0] === Infinity) return NOT_REGULARLY_VARYING;
  const work = new WorkLimit("use fewer lines in each shock");
  // Two large events are less likely than one only while its tail index is below twice the least.
  for (const shape of shapes.filter((each) => each < 2 * shapes[0])) {
    const heaviest = sources.filter(({ claim }) => claim.tailIndex === shape);
    const terms = heaviest.map((source) => {
      const { at, isSampled } = reachOf(source, transfer, work);
      return {
        isSampled,
        claim: source.claim,
        factor: source.events * (gains ? overAllTime(at, shares, gains, shape, isSampled) : at(shares)),
      };
    });
    const total = sum(terms.map(({ factor }) => factor));
    if (!(total < Infinity)) throw coefficientOverflow(shape);
    if (total === 0) continue;
    // For ever, the tail is integrated, which is u P(X > u) / (α - 1) for a Pareto law.
    const survival = (claim: ActiveStream["claim"], reserve: number): number =>
      gains ? excessMoment(claim, reserve) : claim.survival(reserve);
    return {
      at: formulaCurve((reserve) => sum(terms.map(({ factor, claim }) => factor * survival(claim, reserve)))),
      warnings: terms.some(({ isSampled }) => isSampled) ? [SAMPLING_WARNING] : [],
    };
  }
  if (sources.length === 0) return { at: formulaCurve(() => 0), warnings: [] };
  return unmetAssumption("a model in which every line is likeliest to fail through no more than one large event");
}

/** (α - 1) ∫ at(shares + v gains) dv. `at` is homogeneous, so this is a mean along the line from the gains to the shares. */
function overAllTime(
  at: (shares: readonly number[]) => number,
  shares: readonly number[],
  gains: number[],
  shape: number,
  isRough: boolean,
): number {
  const total = sum(gains);
  const along = (w: number): number => {
    const part = w ** (1 / (shape - 1));
    return at(shares.map((share, i) => part * share + ((1 - part) * gains[i]) / total));
  };
  return integrate(along, [0, 0.5, 1], isRough ? 1e-4 : 1e-10, WITH_ENDS).value / total;
}

/** Σ weight r^-α for one event, as a function of the shares. */
function reachOf(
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
    const tied =
      transfer === 0
        ? firstToFail({ blocks, gumbels }, own, shape)
        : transfer
          ? blockRays(blocks, own)
          : [blockRay(blocks[size] ?? 0, [...own.keys()])];
    const all = [...rays, ...sampled, ...tied];
    work.declare(300 * all.length * size, 0);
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
