/** At a large reserve only the claims with the heaviest tail matter. */
import { type Decline, unmetAssumption } from "../../checks/decline.js";
import { Refusal } from "../../checks/refusal.js";
import type { Distribution } from "../../distributions/distribution.js";

export const NOT_REGULARLY_VARYING: Decline = unmetAssumption(
  "claims with a regularly varying tail (such as pareto, lomax or burr)",
);

/** The heavy-tailed classes with the smallest tail index. If none is regularly varying, all heavy-tailed ones count. */
export function withHeaviestTail<Class extends { claim: Distribution }>(classes: readonly Class[]): Class[] {
  const index = Math.min(...classes.map(({ claim }) => claim.tailIndex));
  return classes.filter(({ claim }) => claim.abscissa === 0 && claim.tailIndex === index);
}

export function coefficientOverflow(tailIndex: number): Refusal {
  return new Refusal(`the tail coefficient is too large for a double at tail index ${tailIndex}; use a smaller one`);
}
