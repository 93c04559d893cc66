/**
 * Finite-time ruin on one grid, for all reserves at once, by marching the renewal equations forward in the time that is left.
 *
 * In a state with the premium rate c and the wait A, and for each of its branches (network.ts) with the claim X,
 *
 *   ψ(u, t) = Σ E[G(u + cA, t - A); A ≤ t, A in the band],   G(y, t) = P(X > y) + E[ψ'(y - X, t); X ≤ y],
 *
 * where ψ' belongs to the next state. So the first equation runs along the line u + ct = constant, and the second is a convolution
 * in money. Both functions are taken as linear between the nodes, which leaves an error that is a series in the square of the step.
 * Each step of time costs one FFT for each state and branch, and a sum over the past, which for exponential waits is a recurrence.
 * All values are multiplied by e^(tilt j) at node j, so that the FFT's rounding spares the largest reserve.
 */
import { powerOfTwo } from "../../../numerics/fourier.js";
import type { ClaimLattice } from "./claim-lattice.js";
import { ImplicitStep, ZeroReserve } from "./implicit-step.js";
import type { Branch, Network } from "./network.js";
import { addTerms, PastRows, type ShiftedRow } from "./past-sums.js";
import { ownWeight } from "./responses.js";
import { timesOf } from "./wait-lattice.js";

export interface MarchSetting {
  network: Network;
  claims: ClaimLattice[];
  /** The nodes at the horizon. Earlier steps have more, for the premium that is still to be earned. */
  count: number;
  /** The cells that the largest premium earns in one step. */
  pace: number;
  tilt: number;
  /** Is shown each step: the row G of each branch, and a function that gives the row ψ of a state. */
  observe(step: number, rows: Float64Array[], ruinIn: (state: number) => Float64Array): void;
}

export function paceOf({ premium }: Branch, { branches }: Network, pace: number): number {
  return pace * (premium / branches.reduce((max, each) => Math.max(max, each.premium), 0));
}

export function march({ network, claims, count, pace, tilt, observe }: MarchSetting): void {
  const { branches, stateCount, grid } = network;
  const lengthAt = (step: number): number => count + Math.ceil(pace * (grid.steps - step));
  const histories = branches.map((branch) => {
    const own = paceOf(branch, network, pace);
    return new PastRows(branch, lengthAt, own, tilt * own);
  });
  const known = Array.from({ length: stateCount }, () => new Float64Array(lengthAt(0)));
  const zeroReserve = new ZeroReserve(network, claims);
  /** For each step so far, ψ of each state at a reserve of 0. */
  const atZero: Float64Array[] = [];
  let implicit: ImplicitStep | undefined;

  /** At an atom of the claims, the side of G matters for the lags whose waits lie mostly on one side of their node. */
  const jumpTerms = (index: number, step: number, isLagZero: boolean): ShiftedRow[] => {
    const { steps, imbalance } = branches[index];
    const terms: ShiftedRow[] = [];
    for (const { share, next, claimClass } of steps) {
      const jump = claimClass === undefined ? undefined : claims[claimClass].halfJump;
      if (!jump || !imbalance) continue;
      const { after, before, edges } = imbalance;
      for (const lag of edges.includes(step) ? edges : [...edges, step]) {
        if (lag > step || lag >= before.length || isLagZero !== (lag === 0)) continue;
        const weight = ((lag < step ? after[lag] : 0) - before[lag]) * (1 - atZero[step - lag][next]);
        terms.push(histories[index].term(jump, step, lag, share * weight));
      }
    }
    return terms;
  };

  for (const step of timesOf(grid)) {
    const length = lengthAt(step);
    const plain = (row: Float64Array, weight: number): ShiftedRow => ({ row, length, shift: 0, weight });
    const addToStates = (termsOf: (branch: Branch, index: number) => ShiftedRow[]): void => {
      const terms: ShiftedRow[][] = known.map(() => []);
      branches.forEach((branch, i) => {
        const own = termsOf(branch, i);
        for (const state of branch.feeds) terms[state] = terms[state].concat(own);
      });
      for (let state = 0; state < stateCount; state++) addTerms(known[state], length, terms[state]);
    };

    for (const row of known) row.fill(0, 0, length);
    addToStates((_, i) => [...histories[i].terms(step), ...jumpTerms(i, step, false)]);
    const zero = zeroReserve.solve(step, known);
    atZero[step] = zero;

    // A row starts as the part of G that is no convolution: ruin by the claim itself, and the half cell at a surplus of 0.
    const rows = branches.map(({ steps, side }, i) => {
      const row = histories[i].row(step).fill(0, 0, length);
      const terms: ShiftedRow[] = [];
      for (const { share, next, claimClass } of steps) {
        if (claimClass === undefined) continue;
        const { mean, survival } = claims[claimClass];
        terms.push(plain(mean, share * zero[next]), plain(survival(side), share * (1 - zero[next])));
      }
      addTerms(row, length, terms);
      return row;
    });
    addToStates((branch, i) => [plain(rows[i], ownWeight(branch, step)), ...jumpTerms(i, step, true)]);

    // At time 0 there is nothing to convolve, unless a wait can be 0.
    if (step > 0 || branches.some((branch) => ownWeight(branch, 0) > 0)) {
      if (!implicit || implicit.step === 0 || powerOfTwo(length) < implicit.size)
        implicit = new ImplicitStep(network, step, claims, length);
      implicit.addTo(rows, known, length);
    }
    observe(step, rows, (state) => implicit?.ruinIn(state, known[state], length) ?? known[state]);
  }
}
