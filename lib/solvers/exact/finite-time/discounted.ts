/**
 * E[e^(-δτ)] for the time of ruin τ and a complex δ, on one grid of reserves.
 *
 * Discounting takes time out of the equations of march.ts. They become ψ = K ψ + b at the reserves from 0 on, where K is a
 * convolution. On the whole line an FFT would solve that, with R = (I - K)⁻¹. Here the premium also shifts values below 0, by at
 * most the longest wait, and they must be taken out again: ψ = R (b - σ), for the outflow σ that makes ψ zero there. That is a
 * short Toeplitz system, which GMRES solves. The values ψ(0), on which b depends, are unknowns of the same system.
 */
import { type Complex, entry, plus, scale, store } from "../../../numerics/complex.js";
import { addProduct, type Spectrum } from "../../../numerics/convolution.js";
import { planFor, powerOfTwo, transform } from "../../../numerics/fourier.js";
import { addMultiple, gmres } from "../../../numerics/gmres.js";
import {
  entryOf,
  identityMatrix,
  invertInPlace,
  rowTimesMatrix,
  type SpectralRow,
  unitSpectrum,
} from "../../../numerics/spectral-matrix.js";
import type { ClaimLattice } from "./claim-lattice.js";
import type { Branch, Network } from "./network.js";

/** The relative residual of the Toeplitz system. The inversion in time magnifies it. */
const RESIDUAL = 2e-15;

export interface DiscountedSetting {
  /** Its lags count cells of `step`, so a lag takes the time `step` / premium. */
  network: Network;
  step: number;
  claims: ClaimLattice[];
  initial: readonly number[];
  tilt: number;
  /** The points on the circle, and the nodes that are wanted. */
  size: number;
  count: number;
}

/** The tilted values at the nodes, as complex numbers, and the mean size of their spectrum, which measures their rounding. */
export interface DiscountedValues {
  values: Float64Array;
  magnitude: number;
}

export function discountedRuin({
  network,
  step,
  claims,
  initial,
  tilt,
  size,
  count,
}: DiscountedSetting): (discount: Complex) => DiscountedValues {
  const { branches, stateCount } = network;
  const length = 2 * size;
  /** The unknowns of a state are σ at the nodes from 1 - `width` to -1, and then ψ(0). */
  const width = Math.max(...branches.map(({ weights }) => weights.length));
  const shortSize = powerOfTwo(2 * width);
  const buffer = new Float64Array(length);
  const inverse = new Float64Array(length);

  /** The spectrum of the complex `terms`, of which the first belongs to node `first`. */
  const spectrumOf = (terms: Float64Array, first: number, points: number): Spectrum => {
    const input = buffer.subarray(0, 2 * points).fill(0);
    input.set(terms.subarray(0, -2 * first), 2 * (points + first));
    input.set(terms.subarray(-2 * first));
    return transform(input);
  };
  /** The terms at `nodes` nodes from `first` on. The forward transform, read backwards, is the inverse. */
  const termsOf = (spectrum: Spectrum, first: number, nodes: number): Float64Array => {
    const points = spectrum.length / 2;
    planFor(points).transform(inverse.subarray(0, 2 * points), spectrum);
    const terms = new Float64Array(2 * nodes);
    for (let j = 0; j < nodes; j++) {
      const k = -(first + j) & (points - 1);
      terms[2 * j] = inverse[2 * k] / points;
      terms[2 * j + 1] = inverse[2 * k + 1] / points;
    }
    return terms;
  };
  const realSpectrum = (terms: Float64Array): Spectrum => {
    buffer.fill(0);
    for (let j = 0; j < Math.min(terms.length, size); j++) buffer[2 * j] = terms[j];
    return transform(buffer);
  };

  // A branch's G is -(`payments` ψ) + `sources` (ψ(0), 1), where the last column of `sources` is numbered `stateCount`.
  const masses = claims.map((claim) => realSpectrum(claim.masses));
  const means = claims.map((claim) => realSpectrum(claim.mean));
  const parts = branches.map(({ steps, side }) => {
    const payments: SpectralRow = new Map();
    const sources: SpectralRow = new Map();
    const add = (row: SpectralRow, column: number, re: number, term: Spectrum): void =>
      addMultiple(entryOf(row, column, length), { re, im: 0 }, term);
    for (const { share, next, claimClass } of steps) {
      add(payments, next, -share, claimClass === undefined ? unitSpectrum(length) : masses[claimClass]);
      if (claimClass === undefined) continue;
      const survival = realSpectrum(claims[claimClass].survival(side));
      add(sources, next, share, means[claimClass]);
      add(sources, next, -share, survival);
      add(sources, stateCount, share, survival);
    }
    return { payments, sources };
  });

  const waitSpectrum = ({ weights, premium }: Branch, { re, im }: Complex): Spectrum => {
    const terms = new Float64Array(2 * weights.length);
    for (let lag = 0, k = terms.length - 2; lag < weights.length; lag++, k -= 2) {
      const time = (lag * step) / premium;
      const weight = weights[lag] * Math.exp(-tilt * lag - re * time);
      terms[k] = weight * Math.cos(im * time);
      terms[k + 1] = -weight * Math.sin(im * time);
    }
    return spectrumOf(terms, 1 - weights.length, size);
  };

  const partOf = (x: Float64Array, state: number): Float64Array =>
    x.subarray(2 * width * state, 2 * width * (state + 1));
  const atZero = (x: Float64Array, state: number): Complex => entry(partOf(x, state), width - 1);
  const outflowOf = (x: Float64Array, points: number): Spectrum[] =>
    Array.from({ length: stateCount }, (_, state) => spectrumOf(partOf(x, state).subarray(0, -2), 1 - width, points));
  const total = new Float64Array(2 * shortSize);
  /** A matrix of spectra on the short circle, times the outflow in `x`, at the nodes of the unknowns. */
  const convolved = (matrix: SpectralRow[], x: Float64Array): Float64Array => {
    const outflow = outflowOf(x, shortSize);
    const result = new Float64Array(x.length);
    for (const [state, row] of matrix.entries()) {
      total.fill(0);
      for (const [column, spectrum] of row) addProduct(total, spectrum, outflow[column]);
      partOf(result, state).set(termsOf(total, 1 - width, width));
    }
    return result;
  };
  /** A spectrum at those of its points that lie on the short circle. */
  const thinned = (spectrum: Spectrum): Spectrum => {
    const values = new Float64Array(2 * shortSize);
    for (let k = 0; k < shortSize; k++) store(values, k, entry(spectrum, (k * size) / shortSize));
    return values;
  };

  return (discount) => {
    const matrix = identityMatrix(stateCount, length);
    const sources = matrix.map((): SpectralRow => new Map());
    for (const [i, branch] of branches.entries()) {
      const wait = waitSpectrum(branch, discount);
      for (const state of branch.feeds) {
        for (const [next, term] of parts[i].payments) addProduct(entryOf(matrix[state], next, length), wait, term);
        for (const [next, term] of parts[i].sources) addProduct(entryOf(sources[state], next, length), wait, term);
      }
    }
    const preconditioner = mapRows(matrix, thinned);
    const resolvent = invertInPlace(matrix);
    const free = resolvent.map((row) => rowTimesMatrix(row, sources));
    const toeplitz = mapRows(resolvent, (spectrum) =>
      spectrumOf(termsOf(spectrum, 1 - width, 2 * width - 1), 1 - width, shortSize),
    );
    const nearZero = mapRows(free, (spectrum) => termsOf(spectrum, 1 - width, width));

    // Cutting I - K to the same nodes nearly inverts the Toeplitz matrix, and GMRES is left with a few directions.
    const precondition = (x: Float64Array): Float64Array => {
      const result = convolved(preconditioner, x);
      for (let state = 0; state < stateCount; state++) store(partOf(result, state), width - 1, atZero(x, state));
      return result;
    };
    const apply = (x: Float64Array): Float64Array => {
      const result = convolved(toeplitz, x);
      for (let state = 0; state < stateCount; state++) {
        const own = partOf(result, state);
        store(own, width - 1, plus(atZero(result, state), atZero(x, state)));
        for (const [column, terms] of nearZero[state])
          if (column < stateCount) addMultiple(own, scale(atZero(x, column), -1), terms);
      }
      return result;
    };
    const right = new Float64Array(2 * width * stateCount);
    for (const [state, row] of nearZero.entries()) partOf(right, state).set(row.get(stateCount) ?? []);
    const unknowns = precondition(gmres((x) => apply(precondition(x)), right, RESIDUAL));

    const outflow = outflowOf(
      unknowns.map((term) => -term),
      size,
    );
    const ruin = new Float64Array(length);
    const own = new Float64Array(length);
    let magnitude = 0;
    for (const [state, probability] of initial.entries()) {
      if (probability === 0) continue;
      own.fill(0);
      for (const [column, spectrum] of free[state])
        addMultiple(own, column < stateCount ? atZero(unknowns, column) : { re: 1, im: 0 }, spectrum);
      for (let k = 0; k < length; k++) magnitude += (probability * Math.abs(own[k])) / size;
      for (const [column, spectrum] of resolvent[state]) addProduct(own, spectrum, outflow[column]);
      addMultiple(ruin, { re: probability, im: 0 }, own);
    }
    return { values: termsOf(ruin, 0, count), magnitude };
  };
}

function mapRows(rows: SpectralRow[], convert: (spectrum: Spectrum) => Float64Array): SpectralRow[] {
  return rows.map((row) => new Map(Array.from(row, ([column, spectrum]) => [column, convert(spectrum)])));
}
