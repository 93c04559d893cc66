/** Plain simulation of ruin in a renewal model with independent claims. It keeps no path, and draws in bulk. */
import type { Distribution } from "../distributions/distribution.js";
import { poissonRate, type Walk } from "../models/walk.js";
import type { Random } from "../numerics/random.js";
import { countUpTo } from "../numerics/search.js";
import { fillExponentials } from "../numerics/ziggurat.js";
import type { Experiment } from "./experiment.js";

const BULK = 1024;

function filler(law: Distribution): (random: Random, buffer: Float64Array) => void {
  const [rate, words] = [poissonRate(law), new Int32Array(BULK)];
  if (rate) return (random, buffer) => fillExponentials(random, buffer, words, 1 / rate);
  return (random, buffer) => {
    for (let i = 0; i < BULK; i++) buffer[i] = law.sample(random);
  };
}

/** `reserves` are in increasing order, and `events` is how many a path is expected to have. */
export function plainWalk(walk: Walk, reserves: number[], horizon: number, events: number): Experiment {
  const [fillWaits, fillClaims] = [filler(walk.wait), filler(walk.bands[0].claim)];
  const [waits, claims] = [new Float64Array(BULK), new Float64Array(BULK)];
  const [premium, top] = [walk.premium, reserves[reserves.length - 1]];
  const negated = Float64Array.from(reserves, (reserve) => -reserve).reverse();
  return {
    outputs: reserves.length,
    unit: 1,
    cost: (3 + events) * (poissonRate(walk.wait) && poissonRate(walk.bands[0].claim) ? 0.15 : 0.6),
    run(random, paths, { sums, squares }) {
      let next = BULK;
      for (let path = 0; path < paths; path++) {
        let time = 0;
        let paid = 0;
        let deepest = 0;
        while (deepest <= top) {
          if (next === BULK) {
            fillWaits(random, waits);
            fillClaims(random, claims);
            next = 0;
          }
          time += waits[next];
          paid += claims[next++];
          if (time > horizon) break;
          const loss = paid - premium * time;
          if (loss > deepest) deepest = loss;
        }
        const failed = reserves.length - countUpTo(negated, -deepest);
        if (failed > 0) sums[failed - 1]++;
      }
      for (let i = sums.length - 2; i >= 0; i--) sums[i] += sums[i + 1];
      squares.set(sums);
    },
    unseen: (_, { paths }) => 1 / paths,
  };
}
