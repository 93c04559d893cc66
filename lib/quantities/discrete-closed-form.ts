/**
 * The formulas of Heilpern's sections 3 and 6 that need no recursion. `ruinProbability` does not use them,
 * so the two check each other.
 */
import { broken, check } from "../checks/check.js";
import { type DiscreteModel, discreteKind } from "../models/discrete.js";
import type { CompoundBinomial } from "../models/forms/compound-binomial.js";
import { required } from "./no-solver.js";

/** An ultimate probability of ruin of the form ψ(u) = atZero × ratio^u, for a whole reserve u. */
export interface ClosedForm {
  /** ψ(0). */
  atZero: number;
  /** The factor by which each further unit of reserve multiplies ψ. */
  ratio: number;
}

/**
 * Heilpern's closed form of ultimate ruin in the compound binomial model. The claims are geometric or take no values but 1
 * and 2, and the occurrences are independent, comonotonic or Markov. The ladder heights are then geometric or always 1,
 * which makes ψ geometric.
 *
 * @example
 * const model = compoundBinomial({ claimProbability: 0.2, claim: constant({ value: 2 }) });
 * discreteClosedForm(model).ratio; // 0.25
 */
export function discreteClosedForm(model: DiscreteModel): ClosedForm {
  const { chain, claim } = formOf(model);
  const { q, p, correlation, start } = chain;
  const isGeometric = claim.geometrics.length === 1 && claim.atoms.length === 0;
  if (!isGeometric && !(claim.geometrics.length === 0 && claim.atoms.every(({ value }) => value <= 2))) {
    throw broken("model.claim", model.claim, "geometric, or a distribution on 1 and 2, to have a closed form");
  }
  if (claim.aboveOne === 0) return { atZero: 0, ratio: 0 };
  if (correlation === 1) return { atZero: start, ratio: 1 };
  if (chain.meanGain <= 0) return { atZero: 1, ratio: 1 };

  const divisor = p * (1 - correlation) + correlation * claim.aboveOne;
  const afterNone = (q / p) * claim.meanExcess;
  const afterClaim = (correlation * claim.aboveOne + q * (1 - correlation) * claim.meanExcess) / divisor;
  return {
    atZero: start * afterClaim + (1 - start) * afterNone,
    ratio: isGeometric ? claim.aboveOne / divisor : afterClaim,
  };
}

/**
 * The limit of ultimate ruin as the correlation of Markov occurrences rises to 1 (Heilpern, section 6). From a stationary
 * start it is q E[X] at every reserve, for the claim probability q. That exceeds q, the value at correlation 1, because a
 * spell without claims still ends some day. The model's own correlation has no effect, and its `start` is kept.
 *
 * @example
 * markovLimit(compoundBinomial({ claimProbability: 0.2, claim: constant({ value: 2 }) })); // 0.4
 */
export function markovLimit(model: DiscreteModel): number {
  const { chain, claim } = formOf(model);
  if (claim.aboveOne === 0) return 0;
  if (chain.meanGain <= 0) return 1;
  return chain.start + (1 - chain.start) * (chain.q / chain.p) * claim.meanExcess;
}

function formOf(model: DiscreteModel): CompoundBinomial {
  return required(discreteKind.forms(check(discreteKind.schema, model, "model")).compoundBinomial(), "this formula");
}
