/** The exact route for the discrete model: picks the method that its occurrences and the horizon call for. */
import { Work } from "../../checks/work.js";
import { type Copula, copulas } from "../../dependence/copulas.js";
import { chainOf, type DiscreteModel, type Lattice, latticeOf } from "../../models/discrete.js";
import type { Curve } from "../../numerics/estimate.js";
import { ruinUnderCopula, TYPICAL_NODES } from "./archimedean.js";
import { ruinByHorizon } from "./finite-horizon.js";
import { ruinForEver } from "./for-ever.js";

export interface DiscreteRuin {
  /** ψ at whole or infinite reserves, given in increasing order. */
  at(reserves: Float64Array): Curve;
  warnings: string[];
}

export function discreteRuin(model: DiscreteModel, horizon: number): DiscreteRuin {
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
  const outgo = +(chain.q * (1 + claim.excess)).toPrecision(6);
  const unloaded = chain.margin <= 0 && chain.correlation < 1 && claim.harmful > 0;
  return {
    at: (reserves) => ruinForEver(chain, claim, reserves, new Work(advice)),
    warnings: unloaded ? [`there is no positive loading: claims average ${outgo} a period against a premium of 1`] : [],
  };
}

/** The model's copula, unless it has none or the copula makes no difference. */
function copulaOf({ claimProbability: q, occurrence }: DiscreteModel, claim: Lattice): Copula | undefined {
  if (!occurrence || !("theta" in occurrence) || q === 0 || q === 1 || claim.harmful === 0) return undefined;
  return occurrence.theta > copulas[occurrence.kind].independentAt ? occurrence : undefined;
}
