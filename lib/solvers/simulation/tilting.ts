/**
 * Ruin by importance sampling under an exponential tilt, for a random walk with or without a state. Paths are
 * drawn under a tilt that makes ruin likely, and each is weighted by its likelihood ratio when it passes a reserve.
 *
 * For ultimate ruin the tilt is the adjustment coefficient (Siegmund's algorithm). Over a finite horizon it is the one that
 * minimises the bound on the weight. A curve draws from a few tilts, and weights by the mean of their densities. Over a
 * finite horizon a claim beyond all reserves and premiums can be capped, so heavy tails can be tilted too.
 */
import type { Distribution } from "../../distributions/distribution.js";
import { tiltedSampler } from "../../distributions/tilted.js";
import type { MarkovWalk } from "../../models/forms/markov-walk.js";
import { hasLightTails } from "../../models/forms/random-walk.js";
import { dot } from "../../numerics/markov-chain.js";
import { aliasSampler, type Random } from "../../numerics/random.js";
import { logAverage } from "../../numerics/special.js";
import { type Experiment, observe, PATH_OVERHEAD, PROBABILITY_UNIT } from "./experiment.js";
import type { Setting } from "./setting.js";
import { logWeightBound, type Tilt, TiltFamily, type WaitBand } from "./tilts.js";

/** The cap lies this factor beyond the largest reserve plus the premium, so that a capped claim surely ruins. */
const CAP_MARGIN = 1.001;

/** In steps of a plain path: one tilted step, and one tilt's part in one weight. */
export const TILTED_STEP_COST = 2;
const WEIGHT_COST = 0.2;

type Sampler = (random: Random) => number;

/** How to draw the steps from one state under one tilt. */
interface TiltedState {
  premium: number;
  pick: Sampler;
  steps: { wait: Sampler; claim: Sampler | undefined; next: number }[];
}

/** `reserves` are in increasing order. An infinite horizon needs a walk with an adjustment coefficient. */
export function tilting({ horizon, events }: Setting, walk: MarkovWalk, reserves: number[]): Experiment {
  const top = reserves[reserves.length - 1];
  const maxPremium = Math.max(...walk.states.map(({ premium }) => premium));
  const cap = hasLightTails(walk) ? Infinity : CAP_MARGIN * (top + maxPremium * horizon);
  const family = new TiltFamily(walk, cap);
  const tilts = horizon === Infinity ? [family.ultimate()] : family.tiltsFor(reserves, horizon);
  const shares = tilts.map(() => 1 / tilts.length);
  const maxWeights = reserves.map(
    (reserve) => tilts.length * Math.exp(Math.min(...tilts.map((tilt) => logWeightBound(tilt, reserve, horizon)))),
  );
  const samplers = tilts.map(({ r, delta, logH, stepProbabilities }) => {
    const waits = family.bands.map((band) => tiltedWaits(band, r, delta));
    const claims = walk.classes.map(({ claim }) => tiltedClaims(claim, r, cap));
    const states = walk.states.map(
      ({ premium, steps }, state): TiltedState => ({
        premium,
        pick: picker(stepProbabilities[state]),
        steps: steps.map(({ next, claimClass }, k) => ({
          wait: waits[family.bandOf[state][k]],
          claim: claimClass === undefined ? undefined : claims[claimClass],
          next,
        })),
      }),
    );
    return { states, pickFirst: picker(walk.initial.map((each, state) => Math.exp(Math.log(each) + logH[state]))) };
  });

  /** A path ends when its loss passes the largest reserve, or at the horizon, by when the tilt has shortened its waits. */
  const stepsUnder = (tilt: Tilt): number => {
    const { r, delta, logH } = tilt;
    // The tilt may favour the states with the shortest waits.
    const meanWaits = walk.states.map(({ wait }) => wait.mean);
    const haste = Math.max(walk.meanWait / dot(family.stationaryUnder(tilt), meanWaits) || 1, 1);
    const byHorizon = horizon * (r * maxPremium + Math.max(delta, 0)) + haste * events;
    // The loss falls while a path finds its way from its first state to the worst one.
    const distance = top + family.overshootUnder(tilt) + Math.max(...logH) / r;
    const drift = family.driftUnder(tilt);
    return Math.min(drift > 0 ? distance / drift : Infinity, byHorizon);
  };
  return {
    outputs: reserves.length,
    unit: PROBABILITY_UNIT,
    cost:
      TILTED_STEP_COST * (PATH_OVERHEAD + Math.max(...tilts.map(stepsUnder))) +
      WEIGHT_COST * reserves.length * tilts.length,
    run(random, paths, total) {
      for (let path = 0; path < paths; path++) {
        const { states, pickFirst } = samplers[Math.floor(random.uniform() * samplers.length)];
        let time = 0;
        let earned = 0;
        let paid = 0;
        let state = pickFirst(random);
        for (let passed = 0; passed < reserves.length; ) {
          const { premium, pick, steps } = states[state];
          const step = steps[steps.length > 1 ? pick(random) : 0];
          const wait = step.wait(random);
          time += wait;
          if (time > horizon) break;
          earned += premium * wait;
          if (step.claim) paid += Math.min(step.claim(random), cap);
          state = step.next;
          const loss = paid - earned;
          if (loss <= reserves[passed]) continue;
          const logDensities = tilts.map(({ r, delta, logH }) => r * loss - delta * time + logH[state]);
          const weight = Math.exp(-logAverage(shares, logDensities) - Math.log(PROBABILITY_UNIT));
          while (loss > reserves[passed]) observe(total, passed++, weight);
        }
      }
    },
    unseen: (output, { paths }) => maxWeights[output] / paths,
  };
}

/** Draws an index with these probabilities. A sure one takes no random number. */
function picker(probabilities: number[]): Sampler {
  const first = probabilities.findIndex((each) => each > 0);
  return first === probabilities.findLastIndex((each) => each > 0) ? () => first : aliasSampler(probabilities);
}

function tiltedWaits({ premium, wait, waits }: WaitBand, r: number, delta: number): Sampler {
  const discount = r * premium + delta;
  const rate = waits.from === 0 && waits.to === Infinity && wait.exponentialRate;
  if (rate) return (random) => random.exponential() / (rate + discount);
  return tiltedSampler(wait, (x) => -discount * x, waits);
}

function tiltedClaims(claim: Distribution, r: number, cap: number): Sampler {
  const rate = cap === Infinity && claim.exponentialRate;
  if (rate) return (random) => random.exponential() / (rate - r);
  return tiltedSampler(claim, (x) => r * Math.min(x, cap), undefined, cap < Infinity ? [cap] : []);
}
