/**
 * Ruin by importance sampling under an exponential tilt, for a Markov renewal model with independent amounts. Paths are
 * drawn under a tilt that makes ruin likely, and each is weighted by its likelihood ratio when it passes a reserve.
 *
 * For ultimate ruin the tilt is the adjustment coefficient (Siegmund's algorithm). Over a finite horizon it is the one that
 * minimises the bound on the weight. A curve draws from a few tilts, and weights by the mean of their densities. Over a
 * finite horizon a claim beyond all reserves and premiums can be capped, so heavy tails can be tilted too.
 */
import type { Distribution } from "../../distributions/distribution.js";
import { tiltedSampler } from "../../distributions/tilted.js";
import type { MarkovRenewal } from "../../models/forms/markov-renewal.js";
import { aliasSampler, type Random } from "../../numerics/random.js";
import { logAverage } from "../../numerics/special.js";
import { lundbergRoot } from "../lundberg.js";
import { type Experiment, observe, PATH_OVERHEAD, PROBABILITY_UNIT } from "./experiment.js";
import type { Setting } from "./setting.js";
import { logWeightBound, type Tilt, TiltFamily } from "./tilts.js";

/** The cap lies this factor beyond the largest reserve plus the premium, so that a capped claim surely ruins. */
const CAP_MARGIN = 1.001;

/** The drift of the loss under a tilt is the slope of the cumulant, which is taken over this fraction of r. */
const DRIFT_SPAN = 0.01;

/** In steps of a plain path: one tilted step, and one tilt's part in one weight. */
export const TILTED_STEP_COST = 2;
const WEIGHT_COST = 0.2;

type Sampler = (random: Random) => number;

/** `reserves` are in increasing order. An infinite horizon needs a random walk with an adjustment coefficient. */
export function tilting({ walk, horizon, events }: Setting, form: MarkovRenewal, reserves: number[]): Experiment {
  const { premium, wait, classes, nextState, classOf } = form;
  const top = reserves[reserves.length - 1];
  const cap = classes.every(({ claim }) => claim.abscissa > 0) ? Infinity : CAP_MARGIN * (top + premium * horizon);
  const family = new TiltFamily(form, cap);
  const { bands } = family;
  const tilts =
    walk && horizon === Infinity ? [family.at(lundbergRoot(walk).value, 0)] : family.tiltsFor(reserves, horizon);
  const shares = tilts.map(() => 1 / tilts.length);
  const maxWeights = reserves.map(
    (reserve) => tilts.length * Math.exp(Math.min(...tilts.map((tilt) => logWeightBound(tilt, reserve, horizon)))),
  );
  const samplers = tilts.map(({ r, delta, bandProbabilities }) => {
    const discount = r * premium + delta;
    const rate = bands.length === 1 && wait.exponentialRate;
    const waitIn = ({ waits }: (typeof bands)[number]): Sampler =>
      rate ? (random) => random.exponential() / (rate + discount) : tiltedSampler(wait, (x) => -discount * x, waits);
    return {
      bandFrom: bandProbabilities.map(aliasSampler),
      waits: bands.map(waitIn),
      claims: classes.map(({ claim }) => tiltedClaims(claim, r, cap)),
    };
  });

  /** A path ends when its loss passes the largest reserve, or at the horizon, by when the tilt has shortened its waits. */
  const stepsUnder = ({ r, delta }: Tilt): number => {
    const byHorizon = horizon * (r * premium + Math.max(delta, 0)) + events;
    if (!walk) return byHorizon;
    const drift = -family.logMoment((1 - DRIFT_SPAN) * r, delta) / (DRIFT_SPAN * r);
    return Math.min(drift > 0 ? (top + walk.meanClaim) / drift : Infinity, byHorizon);
  };
  return {
    outputs: reserves.length,
    unit: PROBABILITY_UNIT,
    cost:
      TILTED_STEP_COST * (PATH_OVERHEAD + Math.max(...tilts.map(stepsUnder))) +
      WEIGHT_COST * reserves.length * tilts.length,
    run(random, paths, total) {
      for (let path = 0; path < paths; path++) {
        const { bandFrom, waits, claims } = samplers[Math.floor(random.uniform() * samplers.length)];
        let time = 0;
        let paid = 0;
        let state = 0;
        for (let passed = 0; passed < reserves.length; ) {
          const band = bands.length > 1 ? bandFrom[state](random) : 0;
          time += waits[band](random);
          if (time > horizon) break;
          paid += Math.min(claims[classOf(state, band)](random), cap);
          state = nextState(state, band);
          const loss = paid - premium * time;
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

function tiltedClaims(claim: Distribution, r: number, cap: number): Sampler {
  const rate = cap === Infinity && claim.exponentialRate;
  if (rate) return (random) => random.exponential() / (rate - r);
  return tiltedSampler(claim, (x) => r * Math.min(x, cap), undefined, cap < Infinity ? [cap] : []);
}
