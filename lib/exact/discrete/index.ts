/** The exact route for the discrete model: picks the method that its occurrences and the horizon call for. */
import { Work } from "../../checks/work.js";
import { type Copula, copulas } from "../../dependence/copulas.js";
import { type Chain, chainOf, type DiscreteModel, type Lattice, latticeOf } from "../../models/discrete.js";
import type { Estimate, RuinCurve } from "../../numerics/estimate.js";
import { ruinUnderCopula, TYPICAL_NODES } from "./archimedean.js";
import { ruinByHorizon } from "./finite-horizon.js";
import { exponentError, ruinForEver } from "./for-ever.js";
import { decayOf, ladderOf } from "./ladder.js";

export function discreteRuin(model: DiscreteModel, horizon: number): RuinCurve {
  const { at, warnings } = onWholeReserves(model, horizon);
  // The surplus moves in whole steps, so a fraction of a unit never saves it.
  return { at: (reserves) => at(reserves.every(Number.isInteger) ? reserves : reserves.map(Math.floor)), warnings };
}

/** The rate at which ruin for ever falls with the reserve, or why there is none. */
export function discreteExponent(model: DiscreteModel): Estimate | string {
  const claim = latticeOf(model.claim);
  const chain = chainOf(model, claim);
  if (claim.harmful === 0 || chain.q === 0) return "no claim can exceed the premium, so ruin is impossible";
  if (chain.correlation === 1 || copulaOf(model, claim))
    return "under this dependence, ruin does not fall exponentially with the reserve";
  if (chain.margin <= 0) return unloadedWarning(chain, claim);
  const { rate } = decayOf(ladderOf(chain, claim));
  return { value: rate, error: rate * exponentError(chain) };
}

function unloadedWarning({ q }: Chain, { excess }: Lattice): string {
  return `there is no positive loading: claims average ${+(q * (1 + excess)).toPrecision(6)} a period against a premium of 1`;
}

function onWholeReserves(model: DiscreteModel, horizon: number): RuinCurve {
  const claim = latticeOf(model.claim);
  const copula = horizon > 0 ? copulaOf(model, claim) : undefined;
  const advice = `Use ${horizon < Infinity ? "a shorter horizon or none, " : ""}a smaller reserve or fewer distinct claim sizes`;
  if (copula) {
    const q = model.claimProbability;
    return {
      at: (reserves) => ruinUnderCopula(copula, q, claim, reserves, horizon, new Work(advice, TYPICAL_NODES)),
      warnings: [],
    };
  }
  const chain = chainOf(model, claim);
  if (horizon < Infinity) {
    return { at: (reserves) => ruinByHorizon(chain, claim, reserves, horizon, new Work(advice)), warnings: [] };
  }
  const unloaded = chain.margin <= 0 && chain.correlation < 1 && claim.harmful > 0;
  return {
    at: (reserves) => ruinForEver(chain, claim, reserves, new Work(advice)),
    warnings: unloaded ? [unloadedWarning(chain, claim)] : [],
  };
}

/** The model's copula, unless it has none or the copula makes no difference. */
function copulaOf({ claimProbability: q, occurrence }: DiscreteModel, claim: Lattice): Copula | undefined {
  if (!occurrence || !("theta" in occurrence) || q === 0 || q === 1 || claim.harmful === 0) return undefined;
  return occurrence.theta > copulas[occurrence.kind].independentAt ? occurrence : undefined;
}
