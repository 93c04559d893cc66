/**
 * The formulas of Heilpern's sections 3 and 6 that need no recursion. `ruinProbability` does not use them,
 * so the two check each other.
 */
import { broken, check } from "../../../checks/check.js";
import { Refusal } from "../../../checks/refusal.js";
import {
  chainOf,
  type DiscreteModel,
  discreteSchema,
  type LatticeClaim,
  latticeOf,
  type OccurrenceChain,
} from "../../../models/discrete.js";

/** ψ(u) = atZero × ratio^u, for whole u. */
export interface ClosedForm {
  atZero: number;
  ratio: number;
}

/**
 * Ruin for ever, for claims that are geometric or take no values but 1 and 2, with independent, comonotonic or
 * Markov occurrences. In these cases the ladder heights are geometric or always 1, which makes ψ geometric.
 */
export function discreteClosedForm(model: DiscreteModel): ClosedForm {
  const { chain, claim } = openChain(model);
  const { q, p, correlation, start } = chain;
  const isGeometric = claim.geometrics.length === 1 && claim.atoms.length === 0;
  if (!isGeometric && !(claim.geometrics.length === 0 && claim.atoms.every(({ value }) => value <= 2))) {
    throw broken("model.claim", model.claim, "geometric, or a law on 1 and 2, to have a closed form");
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
 * The limit of ruin for ever as the correlation of Markov occurrences rises to 1: q E[X] from a stationary start,
 * at every reserve. It exceeds q, the value at correlation 1, because a calm spell still ends some day.
 * The model's own correlation is ignored, and its `start` is kept.
 */
export function markovLimit(model: DiscreteModel): number {
  const { chain, claim } = openChain(model);
  if (claim.aboveOne === 0) return 0;
  if (chain.meanGain <= 0) return 1;
  return chain.start + (1 - chain.start) * (chain.q / chain.p) * claim.meanExcess;
}

function openChain(input: DiscreteModel): { chain: OccurrenceChain; claim: LatticeClaim } {
  const model = check(discreteSchema, input, "model");
  if (model.occurrence && "theta" in model.occurrence) {
    throw new Refusal(`model.occurrence is a ${model.occurrence.kind} copula, which this formula does not cover`);
  }
  const claim = latticeOf(model.claim);
  return { chain: chainOf(model, claim), claim };
}
