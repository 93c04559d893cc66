/**
 * Ruin in renewal and threshold models by exponential tilting. Each step is drawn with its density times
 * e^(r (claim - c wait) - δ wait), where δ makes that a law. A path that passes a reserve at time t with loss L then has
 * the weight e^(δt - rL). For ever, r is the adjustment coefficient and δ is 0 (Siegmund). By a horizon, r minimises
 * the bound on that weight. A curve draws from a few tilts, and weights by their mean density.
 *
 * Over a finite horizon a claim past all reserves and premiums can be capped, so heavy tails can be tilted too.
 */
import type { Distribution } from "../../distributions/distribution.js";
import { cumulant, expectation } from "../../distributions/expectation.js";
import { tiltedSampler } from "../../distributions/tilted.js";
import { hasLightTails, type RandomWalk } from "../../models/forms/random-walk.js";
import { aliasSampler, type Random } from "../../numerics/random.js";
import { findRoot } from "../../numerics/roots.js";
import { logAverage } from "../../numerics/special.js";
import { lundbergRoot } from "../lundberg.js";
import { type Experiment, observe, PROBABILITY_UNIT } from "./experiment.js";

const MAX_TILTS = 12;

/** A reserve gets a tilt of its own if the bound under the others is e^SLACK times worse. */
const SLACK = 2;

interface Tilt {
  r: number;
  delta: number;
  /** The chance of each band under it. */
  chances: number[];
}

/** `reserves` are in increasing order, and `events` is how many a plain path is expected to have. */
export function tilting(walk: RandomWalk, reserves: number[], horizon: number, events: number): Experiment {
  const { premium, bands, wait } = walk;
  const top = reserves[reserves.length - 1];
  const cap = hasLightTails(walk) ? Infinity : 1.001 * (top + premium * horizon);
  const logBound = ({ r, delta }: Tilt, reserve: number): number => (delta > 0 ? delta * horizon : 0) - r * reserve;
  const tilts =
    horizon < Infinity ? tiltsFor(walk, reserves, cap, logBound) : [tiltAt(walk, lundbergRoot(walk).value, cap, 0)];
  const shares = tilts.map(() => 1 / tilts.length);
  const ceilings = reserves.map(
    (reserve) => tilts.length * Math.exp(Math.min(...tilts.map((tilt) => logBound(tilt, reserve)))),
  );
  const steps = tilts.map(({ r, delta, chances: probabilities }) => {
    const fading = r * premium + delta;
    const rate = bands.length === 1 && wait.exponentialRate;
    const waits = bands.map(({ waits }) =>
      rate
        ? (random: Random) => random.exponential() / (rate + fading)
        : tiltedSampler(wait, (x) => -fading * x, waits),
    );
    return { pick: aliasSampler(probabilities), waits, claims: bands.map(({ claim }) => tiltedClaims(claim, r, cap)) };
  });
  // The loss gains about this much in a step, since the cumulant is convex.
  const gains = tilts.map(({ r, delta }) => -logMoment(walk, 0.99 * r, delta, cap).value / (0.01 * r));
  const longest = Math.max(
    ...tilts.map(({ r, delta }, k) =>
      Math.min(
        gains[k] > 0 ? (top + walk.meanClaim) / gains[k] : Infinity,
        horizon * (r * premium + Math.max(delta, 0)) + events,
      ),
    ),
  );
  return {
    outputs: reserves.length,
    unit: PROBABILITY_UNIT,
    cost: 2 * (3 + longest) + (reserves.length * tilts.length) / 5,
    run(random, paths, tally) {
      for (let path = 0; path < paths; path++) {
        const { pick, waits, claims } = steps[Math.floor(random.uniform() * steps.length)];
        for (let [time, paid, passed] = [0, 0, 0]; passed < reserves.length; ) {
          const band = bands.length > 1 ? pick(random) : 0;
          time += waits[band](random);
          if (time > horizon) break;
          paid += Math.min(claims[band](random), cap);
          const loss = paid - premium * time;
          if (loss <= reserves[passed]) continue;
          const weight = Math.exp(
            -logAverage(
              shares,
              tilts.map(({ r, delta }) => r * loss - delta * time),
            ) - Math.log(PROBABILITY_UNIT),
          );
          while (loss > reserves[passed]) observe(tally, passed++, weight);
        }
      }
    },
    unseen: (output, { paths }) => ceilings[output] / paths,
  };
}

function tiltedClaims(claim: Distribution, r: number, cap: number): (random: Random) => number {
  const rate = cap === Infinity && claim.exponentialRate;
  if (rate) return (random) => random.exponential() / (rate - r);
  return tiltedSampler(claim, (x) => r * Math.min(x, cap), undefined, cap < Infinity ? [cap] : []);
}

/** ln E[e^(r min(X, cap))]. */
function cappedCumulant(claim: Distribution, r: number, cap: number): number {
  if (cap === Infinity) return cumulant(claim, r).value;
  const below = expectation(claim, (x, logWeight) => Math.exp(logWeight + r * x), { from: 0, to: cap }, 1e-11).value;
  return Math.log(below + Math.exp(r * cap + Math.log(claim.survival(cap * (1 - Number.EPSILON)))));
}

/** ln E[e^(r (claim - c wait) - δ wait)], and its term for each band. */
function logMoment(
  walk: RandomWalk,
  r: number,
  delta: number,
  cap: number,
  ups = walk.bands.map(({ claim }) => cappedCumulant(claim, r, cap)),
): { value: number; logs: number[] } {
  const logs = walk.bands.map(({ waits }, i) => ups[i] + cumulant(walk.wait, -(r * walk.premium + delta), waits).value);
  return {
    value: logAverage(
      walk.bands.map(({ probability }) => probability),
      logs,
    ),
    logs,
  };
}

/** δ is infinite where no tilt exists. */
function tiltAt(walk: RandomWalk, r: number, cap: number, known?: number): Tilt {
  const ups = walk.bands.map(({ claim }) => cappedCumulant(claim, r, cap));
  const excess = (fading: number): number => logMoment(walk, r, fading - r * walk.premium, cap, ups).value;
  let high = r * walk.premium;
  const isInRange = Math.max(...ups) < 600;
  while (known === undefined && isInRange && excess(high) > 0 && high < 1e200) high *= 16;
  if (known === undefined && !(isInRange && high < 1e200)) return { r, delta: Infinity, chances: [] };
  const delta = known ?? (excess(0) > 0 ? findRoot(excess, 0, high) : 0) - r * walk.premium;
  const { logs } = logMoment(walk, r, delta, cap, ups);
  return { r, delta, chances: walk.bands.map(({ probability }, i) => probability * Math.exp(logs[i])) };
}

/** A few tilts, among which each reserve has one that is nearly its best. */
function tiltsFor(
  walk: RandomWalk,
  reserves: number[],
  cap: number,
  logBound: (tilt: Tilt, reserve: number) => number,
): Tilt[] {
  const top = reserves[reserves.length - 1];
  const typical = Math.max(...walk.bands.map(({ claim }) => claim.inverseSurvival(claim.survival(0) / 2)));
  const known = new Map<number, Tilt>();
  const at = (r: number): Tilt => known.get(r) ?? (known.set(r, tiltAt(walk, r, cap)).get(r) as Tilt);
  let high = Math.min(1 / (top + typical), 1 / cap || Infinity);
  // Past the range of doubles, a stronger tilt is no use.
  while (
    logBound(at(2 * high), top + typical) < logBound(at(high), top + typical) &&
    logBound(at(high), top + typical) > -750
  )
    high *= 2;
  /** The bound is convex in r. */
  const best = (reserve: number): Tilt => {
    let from = 0;
    let to = 2 * high;
    for (let i = 0; i < 14; i++) {
      const middle = (from + to) / 2;
      const [left, right] = [middle, middle + (to - from) / 64].map((r) => logBound(at(r), reserve + typical / 1000));
      [from, to] = right < left ? [middle, to] : [from, middle];
    }
    return at(from || to);
  };
  const tilts: Tilt[] = [];
  const stride = Math.ceil(reserves.length / MAX_TILTS);
  for (let i = reserves.length - 1; i > -stride; i -= stride) {
    const reserve = reserves[Math.max(i, 0)];
    const own = best(reserve);
    if (tilts.every((tilt) => logBound(tilt, reserve) > logBound(own, reserve) + SLACK)) tilts.push(own);
  }
  return tilts;
}
