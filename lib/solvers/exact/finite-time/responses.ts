/**
 * The implicit part of a step of time. A wait can be shorter than the step, so ψ at a time depends on itself:
 * ψ = K + W G and G = P ψ, for the known part K, the weights W of lag 0, and the convolutions P with the claims.
 * In the frequency domain that gives G = P (I - W P)⁻¹ K.
 */
import type { Spectrum } from "../../../numerics/convolution.js";
import {
  entryOf,
  identityMatrix,
  invertInPlace,
  rowTimesMatrix,
  type SpectralRow,
  unitSpectrum,
} from "../../../numerics/spectral-matrix.js";
import type { Branch, Network } from "./network.js";

/** The weight of lag 0 at a step. */
export function ownWeight({ weights, atStart }: Branch, step: number): number {
  return (step > 0 ? weights : atStart)[0] ?? 0;
}

/** P (I - W P)⁻¹ at a step, as a row for each branch. `claims` has the spectrum of each class, of `length` numbers. */
export function responsesOf(
  { stateCount, branches }: Network,
  step: number,
  claims: Spectrum[],
  length: number,
): SpectralRow[] {
  const add = (row: SpectralRow, state: number, weight: number, term: Spectrum): void => {
    const entry = entryOf(row, state, length);
    for (let k = 0; k < length; k++) entry[k] += weight * term[k];
  };
  const matrix = identityMatrix(stateCount, length);
  const payments = branches.map((branch) => {
    const row: SpectralRow = new Map();
    for (const { share, next, claimClass } of branch.steps)
      add(row, next, share, claimClass === undefined ? unitSpectrum(length) : claims[claimClass]);
    const weight = ownWeight(branch, step);
    for (const state of weight > 0 ? branch.feeds : [])
      for (const [next, entry] of row) add(matrix[state], next, -weight, entry);
    return row;
  });
  const inverse = invertInPlace(matrix);
  return payments.map((payment) => rowTimesMatrix(payment, inverse));
}

/** How many entries the responses have, without computing them. */
export function responseCount({ branches }: Network): number {
  const instant = branches.filter((branch) => ownWeight(branch, 1) > 0);
  const following = new Map<number, number[]>();
  for (const { feeds, steps } of instant)
    for (const state of feeds)
      following.set(state, [...(following.get(state) ?? []), ...steps.map(({ next }) => next)]);
  return branches.reduce((count, { steps }) => {
    // A set that grows while it is walked through visits every state that can be reached.
    const reached = new Set(steps.map(({ next }) => next));
    for (const state of reached) for (const next of following.get(state) ?? []) reached.add(next);
    return count + reached.size;
  }, 0);
}
