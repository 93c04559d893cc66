/**
 * The implicit part of a step of time. A wait can be shorter than the step, so ψ at a time depends on itself:
 * ψ = K + W G and G = P ψ, for the known part K, the weights W of lag 0, and the convolutions P with the claims.
 * In the frequency domain that gives G = P (I - W P)⁻¹ K. The matrices are sparse, and each entry is a whole spectrum.
 */
import { addProduct, product, type Spectrum } from "../../../numerics/convolution.js";
import type { Channel, Network } from "./network.js";

/** A row of such a matrix, by the state of each entry that is not 0. */
export type Response = Map<number, Spectrum>;

/** The weight of lag 0 at a step. */
export function ownWeight({ weights, atStart }: Channel, step: number): number {
  return (step > 0 ? weights : atStart)[0] ?? 0;
}

/** P (I - W P)⁻¹ at a step, as a row for each channel. `claims` has the spectrum of each class, of `length` numbers. */
export function responsesOf(
  { stateCount, channels }: Network,
  step: number,
  claims: Spectrum[],
  length: number,
): Response[] {
  const one = new Float64Array(length);
  for (let k = 0; k < length; k += 2) one[k] = 1;
  const entryOf = (row: Response, state: number): Spectrum => {
    if (!row.has(state)) row.set(state, new Float64Array(length));
    return row.get(state) as Spectrum;
  };
  const add = (row: Response, state: number, weight: number, term: Spectrum): void => {
    const entry = entryOf(row, state);
    for (let k = 0; k < length; k++) entry[k] += weight * term[k];
  };

  const matrix = Array.from({ length: stateCount }, (_, state): Response => new Map([[state, one.slice()]]));
  const payments = channels.map((channel) => {
    const row: Response = new Map();
    for (const { share, next, claimClass } of channel.steps)
      add(row, next, share, claimClass === undefined ? one : claims[claimClass]);
    const weight = ownWeight(channel, step);
    for (const state of weight > 0 ? channel.feeds : [])
      for (const [next, entry] of row) add(matrix[state], next, -weight, entry);
    return row;
  });

  // Gauss-Jordan elimination in place. The matrix is diagonally dominant, so it needs no pivoting.
  for (const [k, pivotRow] of matrix.entries()) {
    const reciprocal = reciprocalOf(entryOf(pivotRow, k));
    pivotRow.set(k, one.slice());
    for (const entry of pivotRow.values()) product(entry, reciprocal, entry);
    for (const row of matrix) {
      const factor = row.get(k);
      if (!factor || row === pivotRow) continue;
      row.delete(k);
      for (let i = 0; i < length; i++) factor[i] = -factor[i];
      for (const [state, entry] of pivotRow) addProduct(entryOf(row, state), factor, entry);
    }
  }

  return payments.map((payment) => {
    const row: Response = new Map();
    for (const [next, factor] of payment)
      for (const [state, entry] of matrix[next]) addProduct(entryOf(row, state), factor, entry);
    return row;
  });
}

function reciprocalOf(spectrum: Spectrum): Spectrum {
  const reciprocal = new Float64Array(spectrum.length);
  for (let k = 0; k < spectrum.length; k += 2) {
    const square = spectrum[k] ** 2 + spectrum[k + 1] ** 2;
    reciprocal[k] = spectrum[k] / square;
    reciprocal[k + 1] = -spectrum[k + 1] / square;
  }
  return reciprocal;
}

/** How many entries the responses have, without computing them. */
export function responseCount({ channels }: Network): number {
  const instant = channels.filter((channel) => ownWeight(channel, 1) > 0);
  const following = new Map<number, number[]>();
  for (const { feeds, steps } of instant)
    for (const state of feeds)
      following.set(state, [...(following.get(state) ?? []), ...steps.map(({ next }) => next)]);
  return channels.reduce((count, { steps }) => {
    // A set that grows while it is walked through visits every state that can be reached.
    const reached = new Set(steps.map(({ next }) => next));
    for (const state of reached) for (const next of following.get(state) ?? []) reached.add(next);
    return count + reached.size;
  }, 0);
}
