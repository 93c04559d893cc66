/** The part of a step of the march in which ψ depends on itself (responses.ts): first at a reserve of 0, and then at all others. */
import { addProduct, Convolution, product, type Spectrum } from "../../../numerics/convolution.js";
import { powerOfTwo } from "../../../numerics/fourier.js";
import type { SpectralRow } from "../../../numerics/spectral-matrix.js";
import type { ClaimLattice } from "./claim-lattice.js";
import type { Network } from "./network.js";
import { addTerms } from "./past-sums.js";
import { ownWeight, responsesOf } from "./responses.js";

/** The responses are infinite series. They are found on a circle with this many points for each term that is kept. */
const OVERSAMPLING = 4;

/** Over the terms that are kept, they are damped by e^-4. The first that alias are 8 times as far, and damped by e^-32. */
const DAMPING = 4;

/** The convolutions of one step, for rows of up to `size` entries. */
export class ImplicitStep {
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
export class ZeroReserve {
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
