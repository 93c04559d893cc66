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
import { addProduct, Convolution, product, type Spectrum } from "../../../numerics/convolution.js";
import { powerOfTwo } from "../../../numerics/fourier.js";
import type { SpectralRow } from "../../../numerics/spectral-matrix.js";
import type { ClaimLattice } from "./claim-lattice.js";
import type { Branch, Network } from "./network.js";
import { addTerms, PastRows, type ShiftedRow } from "./past-sums.js";
import { ownWeight, responsesOf } from "./responses.js";
import { timesOf } from "./wait-lattice.js";

/** The responses are infinite series. They are found on a circle with this many points for each term that is kept. */
const OVERSAMPLING = 4;

/** Over the terms that are kept, they are damped by e^-4. The first that alias are 8 times as far, and damped by e^-32. */
const DAMPING = 4;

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

  /** Where the claims have atoms, the side of G matters at the lags whose waits lie mostly on one side of their node. */
  const jumpTerms = ({ steps, imbalance }: Branch, history: PastRows, step: number): ShiftedRow[] => {
    if (!imbalance) return [];
    const { after, before, edges } = imbalance;
    const lags = [...edges.filter((lag) => lag < step), ...(step < before.length ? [step] : [])];
    return steps.flatMap(({ share, next, claimClass }) => {
      const jump = claimClass === undefined ? undefined : claims[claimClass].halfJump;
      const weightAt = (lag: number): number =>
        ((lag < step ? after[lag] : 0) - before[lag]) * (1 - atZero[step - lag][next]);
      return jump ? lags.map((lag) => history.term(jump, step, lag, share * weightAt(lag))) : [];
    });
  };
  const hasJumps = claims.some(({ halfJump }) => halfJump);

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
    // The jump at node 0 is 0, so the term of lag 0, which needs the new ψ(0), can wait.
    atZero[step] = new Float64Array(stateCount);
    const delayed = (branch: Branch, i: number): ShiftedRow[] => jumpTerms(branch, histories[i], step);
    addToStates((_, i) => histories[i].terms(step));
    if (hasJumps) addToStates((branch, i) => delayed(branch, i).filter(({ shift }) => shift > 0));
    const zero = zeroReserve.solve(step, known);
    atZero[step] = zero;
    if (hasJumps) addToStates((branch, i) => delayed(branch, i).filter(({ shift }) => shift === 0));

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
    const ownTerms = (branch: Branch, i: number): ShiftedRow[] => [plain(rows[i], ownWeight(branch, step))];
    addToStates(ownTerms);

    // At time 0 there is nothing to convolve, unless a wait can be 0.
    if (step > 0 || branches.some((branch) => ownWeight(branch, 0) > 0)) {
      if (!implicit || implicit.step === 0 || powerOfTwo(length) < implicit.size)
        implicit = new ImplicitStep(network, step, claims, length);
      implicit.addTo(rows, known, length);
    }
    observe(step, rows, (state) => implicit?.ruinIn(state, known[state], length) ?? known[state]);
  }
}

/** The convolutions of one step, for rows of up to `size` entries. */
class ImplicitStep {
  readonly size: number;
  private readonly convolution: Convolution;
  private readonly responses: SpectralRow[];
  private readonly spectra: Spectrum[];
  private readonly total: Spectrum;

  constructor(
    private readonly network: Network,
    readonly step: number,
    claims: ClaimLattice[],
    length: number,
  ) {
    const size = powerOfTwo(length);
    this.size = size;
    this.convolution = new Convolution(size);
    this.total = new Float64Array(2 * size);
    this.spectra = Array.from({ length: network.stateCount }, () => new Float64Array(2 * size));

    if (network.branches.every((branch) => ownWeight(branch, step) === 0)) {
      const spectra = claims.map(({ masses }) => this.convolution.forward(masses, length));
      this.responses = responsesOf(network, step, spectra, 2 * size);
      return;
    }
    const wide = new Convolution(OVERSAMPLING * size);
    const damping = Float64Array.from({ length }, (_, j) => Math.exp((-DAMPING * j) / size));
    const damped = claims.map(({ masses }) =>
      wide.forward(
        damping.map((factor, j) => factor * masses[j]),
        length,
      ),
    );
    const truncated = (response: Spectrum): Spectrum => {
      const series = new Float64Array(length);
      wide.addInverse(response, length, series);
      return this.convolution.forward(
        series.map((term, j) => term / damping[j]),
        length,
      );
    };
    this.responses = responsesOf(network, step, damped, 2 * wide.size).map(
      (row) => new Map(Array.from(row, ([state, response]) => [state, truncated(response)])),
    );
  }

  /** Adds to the row of each branch its response to the known parts of ψ. */
  addTo(rows: Float64Array[], known: Float64Array[], length: number): void {
    for (let state = 0; state < known.length; state++)
      this.convolution.forward(known[state], length, this.spectra[state]);
    for (let i = 0; i < rows.length; i++) this.addResponse(i, length, rows[i]);
  }

  /** ψ of a state, after `addTo`. */
  ruinIn(state: number, known: Float64Array, length: number): Float64Array {
    const ruin = known.slice(0, length);
    for (const [i, branch] of this.network.branches.entries()) {
      const weight = branch.feeds.includes(state) ? ownWeight(branch, this.step) : 0;
      if (weight === 0) continue;
      const row = new Float64Array(length);
      this.addResponse(i, length, row);
      addTerms(ruin, length, [{ row, length, shift: 0, weight }]);
    }
    return ruin;
  }

  private addResponse(branch: number, length: number, target: Float64Array): void {
    let isFirst = true;
    for (const [state, response] of this.responses[branch]) {
      if (isFirst) product(response, this.spectra[state], this.total);
      else addProduct(this.total, response, this.spectra[state]);
      isFirst = false;
    }
    this.convolution.addInverse(this.total, length, target);
  }
}

/**
 * ψ of each state at a reserve of 0. There G = P(X > 0) + P(X = 0) ψ', so these values solve a small system of their own,
 * before the rest of the step needs them.
 */
class ZeroReserve {
  /** For step 0, and for all later ones. */
  private readonly responses: SpectralRow[][];
  private readonly sources: number[];

  constructor(
    private readonly network: Network,
    claims: ClaimLattice[],
  ) {
    // Each pair of a class and a side is a class of its own here, with a spectrum of one point.
    const harmless: Spectrum[] = [];
    const branches = network.branches.map((branch) => ({
      ...branch,
      steps: branch.steps.map((step) => {
        const survival = step.claimClass === undefined ? 0 : claims[step.claimClass].survival(branch.side)[0];
        return { ...step, survival, claimClass: harmless.push(Float64Array.of(1 - survival, 0)) - 1 };
      }),
    }));
    this.responses = [0, 1].map((step) => responsesOf({ ...network, branches }, step, harmless, 2));
    this.sources = branches.map(({ steps }) =>
      steps.reduce((total, { share, survival }) => total + share * survival, 0),
    );
  }

  solve(step: number, known: Float64Array[]): Float64Array {
    const { branches } = this.network;
    const values = Float64Array.from(known, (row) => row[0]);
    branches.forEach((branch, i) => {
      for (const state of branch.feeds) values[state] += ownWeight(branch, step) * this.sources[i];
    });
    const ruin = values.slice();
    branches.forEach((branch, i) => {
      let total = 0;
      for (const [state, response] of this.responses[Math.min(step, 1)][i]) total += response[0] * values[state];
      for (const state of branch.feeds) ruin[state] += ownWeight(branch, step) * total;
    });
    return ruin;
  }
}
