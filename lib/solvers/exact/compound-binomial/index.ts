/** The exact route for the discrete model: picks the method that its occurrences and the horizon call for. */
import { WorkLimit } from "../../../checks/work.js";
import { type Copula, copulas } from "../../../dependence/copulas.js";
import {
  chainOf,
  type DiscreteModel,
  type LatticeClaim,
  latticeOf,
  type OccurrenceChain,
} from "../../../models/discrete.js";
import type { CurveFunction, Estimate } from "../../../numerics/estimate.js";
import { ruinUnderCopula, TYPICAL_NODES } from "./archimedean.js";
import { finiteTimeRuin } from "./finite-time.js";
import { decayOf, ladderHeightsOf } from "./ladder.js";
import { exponentError, ultimateRuin } from "./ultimate.js";

export function discreteRuin(model: DiscreteModel, horizon: number): CurveFunction {
  const { at, warnings } = onWholeReserves(model, horizon);
  // The surplus moves in whole steps, so a fraction of a unit never saves it.
  return { at: (reserves) => at(reserves.every(Number.isInteger) ? reserves : reserves.map(Math.floor)), warnings };
}

/** The rate at which ruin for ever falls with the reserve, or why there is none. */
export function discreteExponent(model: DiscreteModel): Estimate | string {
  const claim = latticeOf(model.claim);
  const chain = chainOf(model, claim);
  if (claim.aboveOne === 0 || chain.q === 0) return "no claim can exceed the premium, so ruin is impossible";
  if (chain.correlation === 1 || copulaOf(model, claim))
    return "under this dependence, ruin does not fall exponentially with the reserve";
  if (chain.meanGain <= 0) return unloadedWarning(chain, claim);
  const { rate } = decayOf(ladderHeightsOf(chain, claim));
  return { value: rate, error: rate * exponentError(chain) };
}

function unloadedWarning({ q }: OccurrenceChain, { meanExcess: excess }: LatticeClaim): string {
  return `there is no positive loading: claims average ${+(q * (1 + excess)).toPrecision(6)} a period against a premium of 1`;
}

function onWholeReserves(model: DiscreteModel, horizon: number): CurveFunction {
  const claim = latticeOf(model.claim);
  const copula = horizon > 0 ? copulaOf(model, claim) : undefined;
  const advice = `use ${horizon < Infinity ? "a shorter horizon or none, " : ""}a smaller reserve or fewer distinct claim sizes`;
  if (copula) {
    const q = model.claimProbability;
    return {
      at: (reserves) => ruinUnderCopula(copula, q, claim, reserves, horizon, new WorkLimit(advice, TYPICAL_NODES)),
      warnings: [],
    };
  }
  const chain = chainOf(model, claim);
  if (horizon < Infinity) {
    return { at: (reserves) => finiteTimeRuin(chain, claim, reserves, horizon, new WorkLimit(advice)), warnings: [] };
  }
  const unloaded = chain.meanGain <= 0 && chain.correlation < 1 && claim.aboveOne > 0;
  return {
    at: (reserves) => ultimateRuin(chain, claim, reserves, new WorkLimit(advice)),
    warnings: unloaded ? [unloadedWarning(chain, claim)] : [],
  };
}

/** The model's copula, unless it has none or the copula makes no difference. */
function copulaOf({ claimProbability: q, occurrence }: DiscreteModel, claim: LatticeClaim): Copula | undefined {
  if (!occurrence || !("theta" in occurrence) || q === 0 || q === 1 || claim.aboveOne === 0) return undefined;
  return occurrence.theta > copulas[occurrence.kind].independentAt ? occurrence : undefined;
}
