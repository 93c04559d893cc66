/**
 * Ultimate ruin in the compound Poisson model with heavy tails. By the Pollaczek-Khinchine formula, the maximal aggregate
 * loss is the sum of a geometric number N of ladder heights, whose survival function is G. Asmussen and Kroese condition on
 * all of them but the largest: ψ(u) = E[N G(max(the largest of the others, u - their sum))].
 */
import type { Distribution } from "../../distributions/distribution.js";
import { excessMoment } from "../../distributions/expectation.js";
import { tiltedSampler } from "../../distributions/tilted.js";
import type { CompoundPoisson } from "../../models/forms/compound-poisson.js";
import type { Random } from "../../numerics/random.js";
import { MAX_AMOUNT } from "./boosted-draws.js";
import {
  type Experiment,
  observe,
  observeRest,
  PATH_OVERHEAD,
  PROBABILITY_UNIT,
  unseenByManyClaims,
} from "./experiment.js";

/** With nodes 9% apart, the random part of G adds next to nothing to the variance. */
const NODES_PER_DOUBLING = 8;

/** Drawing a ladder height, or one value of G, takes about this many steps of a plain path. */
const DRAW_COST = 2;

/** An unbiased estimate of G(x): its value at the next node of a table, and one random point for the integral up to there. */
function heightSurvival(claim: Distribution): (x: number, random: Random) => number {
  const table = new Map<number, number>();
  return (x, random) => {
    if (!(x > 0 && x < MAX_AMOUNT)) return Number(x <= 0);
    const index = Math.ceil(NODES_PER_DOUBLING * Math.log2(x));
    const node = 2 ** (index / NODES_PER_DOUBLING);
    if (!table.has(index)) table.set(index, excessMoment(claim, node));
    return ((table.get(index) as number) + (node - x) * claim.survival(x + (node - x) * random.uniform())) / claim.mean;
  };
}

/** `reserves` are in increasing order. */
export function ladderHeights(
  { claim, meanClaim, meanPremium, meanGain }: CompoundPoisson,
  reserves: number[],
): Experiment {
  // A ladder height is a uniform fraction of a claim that is picked in proportion to its size.
  const sizeBiased = tiltedSampler(claim, (_, logX) => logX);
  const survival = heightSurvival(claim);
  // Each ladder height is followed by another with this probability, and so N is drawn given that it is 1 or more.
  const rho = meanClaim / meanPremium;
  const countRate = -Math.log1p(-meanGain / meanPremium);
  const top = reserves[reserves.length - 1];
  return {
    outputs: reserves.length,
    unit: PROBABILITY_UNIT,
    cost: PATH_OVERHEAD + (DRAW_COST * meanPremium) / meanGain + DRAW_COST * reserves.length,
    run(random, paths, total) {
      for (let path = 0; path < paths; path++) {
        const count = Math.max(Math.ceil(random.exponential() / countRate), 1);
        let others = 0;
        let largest = 0;
        for (let k = 1; k < count; k++) {
          const height = sizeBiased(random) * random.uniform();
          others += height;
          largest = Math.max(largest, height);
        }
        for (let i = 0; i < reserves.length; i++) {
          const probability = rho * count * survival(Math.max(largest, reserves[i] - others), random);
          observe(total, i, probability / PROBABILITY_UNIT);
        }
        observeRest(total, (others - largest) / top, 1);
      }
    },
    unseen: (output, total) => unseenByManyClaims(total, reserves[output] / top),
  };
}
