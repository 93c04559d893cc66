/**
 * Ruin for ever in the compound Poisson model with heavy tails. The deepest fall is a geometric number N of ladder
 * heights, with tail G. Asmussen and Kroese condition on all but the largest: ψ(u) = E[N G(max(their largest, u - their sum))].
 */
import type { Distribution } from "../../distributions/distribution.js";
import { excessMoment } from "../../distributions/expectation.js";
import { tiltedSampler } from "../../distributions/tilted.js";
import type { CompoundPoisson } from "../../models/forms/compound-poisson.js";
import type { Random } from "../../numerics/random.js";
import { type Experiment, observe, observeRest, PROBABILITY_UNIT, unseenByManyClaims } from "./experiment.js";

const NODES_PER_DOUBLING = 8;

/** An unbiased G(x): its value at the next node of a table, and one random point for the integral up to there. */
function heightTail(claim: Distribution): (x: number, random: Random) => number {
  const table = new Map<number, number>();
  return (x, random) => {
    if (!(x > 0 && x < 1e300)) return Number(x <= 0);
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
  // A height is a uniform part of a claim that is picked in proportion to its size.
  const sizeBiased = tiltedSampler(claim, (_, logX) => logX);
  const survival = heightTail(claim);
  const rho = meanClaim / meanPremium;
  const top = reserves[reserves.length - 1];
  const ending = -Math.log1p(-meanGain / meanPremium);
  return {
    outputs: reserves.length,
    unit: PROBABILITY_UNIT,
    cost: 3 + (2 * meanPremium) / meanGain + 2 * reserves.length,
    run(random, paths, tally) {
      for (let path = 0; path < paths; path++) {
        const count = Math.max(Math.ceil(random.exponential() / ending), 1);
        let total = 0;
        let largest = 0;
        for (let k = 1; k < count; k++) {
          const height = sizeBiased(random) * random.uniform();
          total += height;
          largest = Math.max(largest, height);
        }
        for (let i = 0; i < reserves.length; i++)
          observe(
            tally,
            i,
            (rho * count * survival(Math.max(largest, reserves[i] - total), random)) / PROBABILITY_UNIT,
          );
        observeRest(tally, (total - largest) / top, 1);
      }
    },
    unseen: (output, tally) => unseenByManyClaims(tally, reserves[output] / top),
  };
}
