/** The compound Poisson form, of Cramér and Lundberg: a random walk with exponential waits and one class of claims. */
import { type Decline, unmetAssumption } from "../../checks/decline.js";
import type { Distribution } from "../../distributions/distribution.js";
import type { RandomWalk } from "./random-walk.js";

export interface CompoundPoisson extends RandomWalk {
  /** The expected number of claims per unit of time. */
  rate: number;
  claim: Distribution;
}

export function compoundPoissonOf(walk: RandomWalk): CompoundPoisson | Decline {
  const rate = walk.wait.exponentialRate;
  if (rate && walk.bands.length === 1) return { rate, claim: walk.bands[0].claim, ...walk };
  if (walk.bands.length === 1) return unmetAssumption("exponential waits");
  return unmetAssumption(`${rate ? "" : "exponential waits with "}claims that do not depend on the waits`);
}
