/** The solver for the compound binomial model with independent, comonotonic or Markov occurrences. */
import { WorkLimit } from "../../../checks/work.js";
import type { CompoundBinomial } from "../../../models/forms/compound-binomial.js";
import type { CurveFunction } from "../../../numerics/estimate.js";
import { floorWithTies } from "../../../numerics/ties.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { ASK_FOR_RUIN, coefficientValues, noCoefficient } from "../lundberg-equation.js";
import { finiteTimeRuin } from "./finite-time.js";
import { decayOf, ladderHeightsOf } from "./ladder.js";
import { exponentError, ultimateRuin } from "./ultimate.js";

export const NOT_EXPONENTIAL = "under this dependence ruin does not fall exponentially with the reserve";

/** The surplus moves in whole steps, so a fraction of a unit in the reserve never saves it. */
export function onWholeReserves(at: CurveFunction["at"]): CurveFunction["at"] {
  return (reserves) => {
    // Under a copula this runs for each value of the frailty, and a loop is several times as fast as `every`.
    for (let i = 0; i < reserves.length; i++)
      if (!Number.isInteger(reserves[i])) return at(reserves.map(floorWithTies));
    return at(reserves);
  };
}

/** `repeats` is how many recursions share the limit. */
export function workLimitFor(horizon: number, repeats?: number): WorkLimit {
  const shorter = horizon < Infinity ? "a shorter horizon or none, " : "";
  return new WorkLimit(`use ${shorter}a smaller reserve or fewer distinct claim sizes`, repeats);
}

function describeNoLoading({ chain, claim }: CompoundBinomial): string {
  const cost = +(chain.q * (1 + claim.meanExcess)).toPrecision(6);
  return `there is no positive loading: claims average ${cost} a period against a premium of 1`;
}

export const discreteRecursion: DirectSolver<"compoundBinomial"> = {
  name: "discrete-recursion",
  method: "exact",
  form: "compoundBinomial",
  horizon: "any",
  assumes: "",
  algorithm: "Heilpern's recursions, rearranged so that all their terms are positive",
  accuracy: "1e-9",
  serves: {
    ...servesRuin((form, { horizon, work, negligible }) => {
      const { chain, claim } = form;
      const at = onWholeReserves((reserves) =>
        horizon < Infinity
          ? finiteTimeRuin(chain, claim, reserves, horizon, work ?? workLimitFor(horizon))
          : ultimateRuin(chain, claim, reserves, work ?? workLimitFor(horizon), negligible),
      );
      const isCertain = horizon === Infinity && chain.meanGain <= 0 && chain.correlation < 1 && claim.aboveOne > 0;
      return { at, warnings: isCertain ? [describeNoLoading(form)] : [] };
    }),
    "adjustment-coefficient":
      (form, { tolerance }) =>
      () => {
        const { chain, claim } = form;
        if (claim.aboveOne === 0 || chain.q === 0)
          throw noCoefficient("no claim can exceed the premium, so ruin is impossible", ASK_FOR_RUIN);
        if (chain.correlation === 1) throw noCoefficient(NOT_EXPONENTIAL, ASK_FOR_RUIN);
        if (chain.meanGain <= 0) throw noCoefficient(describeNoLoading(form), "make the claims rarer or smaller");
        const { rate } = decayOf(ladderHeightsOf(chain, claim));
        return coefficientValues({ value: rate, error: rate * exponentError(chain) }, tolerance);
      },
  },
};
