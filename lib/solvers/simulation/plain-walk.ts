/** Plain simulation of ruin in a renewal model with independent claims. It keeps no path, and draws in bulk. */
import type { Distribution } from "../../distributions/distribution.js";
import type { RandomWalk } from "../../models/forms/random-walk.js";
import type { Random } from "../../numerics/random.js";
import { fillExponentials } from "../../numerics/ziggurat.js";
import { type Experiment, PATH_OVERHEAD } from "./experiment.js";

/** The draws in one batch. Both buffers then stay in the fastest cache. */
const BULK = 1024;

/** One event here, in steps of a path that is kept whole: with exponential waits and claims, and with any others. */
const EXPONENTIAL_EVENT_COST = 0.15;
const EVENT_COST = 0.6;

function filler(distribution: Distribution): (random: Random, buffer: Float64Array) => void {
  const rate = distribution.exponentialRate;
  const words = new Int32Array(BULK);
  if (rate) return (random, buffer) => fillExponentials(random, buffer, words, 1 / rate);
  return (random, buffer) => {
    for (let i = 0; i < BULK; i++) buffer[i] = distribution.sample(random);
  };
}

/** `reserves` are in increasing order, and `events` is how many a path is expected to have. */
export function plainWalk(walk: RandomWalk, reserves: number[], horizon: number, events: number): Experiment {
  const fillWaits = filler(walk.wait);
  const fillClaims = filler(walk.bands[0].claim);
  const waits = new Float64Array(BULK);
  const claims = new Float64Array(BULK);
  const levels = Float64Array.from(reserves);
  return {
    outputs: reserves.length,
    unit: 1,
    cost:
      (PATH_OVERHEAD + events) *
      (walk.wait.exponentialRate && walk.bands[0].claim.exponentialRate ? EXPONENTIAL_EVENT_COST : EVENT_COST),
    run(random, paths, { sums, squares }) {
      const path = Float64Array.of(0, 0, 0);
      for (let left = paths; left > 0; ) {
        fillWaits(random, waits);
        fillClaims(random, claims);
        left = consume(waits, claims, path, levels, walk.premium, horizon, sums, left);
      }
      // A path that passed one reserve passed all the smaller ones.
      for (let i = sums.length - 2; i >= 0; i--) sums[i] += sums[i + 1];
      squares.set(sums);
    },
    unseen: (_, { paths }) => 1 / paths,
  };
}

/**
 * Runs paths until the draws or the `paths` are used up, and returns how many paths are left. `path` carries the time, the
 * claims paid and the reserves passed from one call to the next. A path is counted at the highest reserve that it passes.
 * This function takes nothing from a closure, so that V8 keeps its numbers in registers.
 */
function consume(
  waits: Float64Array,
  claims: Float64Array,
  path: Float64Array,
  reserves: Float64Array,
  premium: number,
  horizon: number,
  counts: Float64Array,
  paths: number,
): number {
  let left = paths;
  let time = path[0];
  let paid = path[1];
  let passed = path[2] | 0;
  let next = reserves[passed];
  for (let i = 0; i < waits.length; i++) {
    time += waits[i];
    paid += claims[i];
    const loss = paid - premium * time;
    if (time <= horizon) {
      if (loss <= next) continue;
      while (passed < reserves.length && loss > reserves[passed]) passed++;
    }
    if (time > horizon || passed === reserves.length) {
      if (passed > 0) counts[passed - 1]++;
      time = 0;
      paid = 0;
      passed = 0;
      if (--left === 0) break;
    }
    next = reserves[passed];
  }
  path[0] = time;
  path[1] = paid;
  path[2] = passed;
  return left;
}
