/** Sparse matrices in which each entry is a whole spectrum, so that one pass does the algebra at every frequency. */
import { addProduct, product, type Spectrum } from "./convolution.js";

/** A row, by the column of each entry that is not 0. */
export type SpectralRow = Map<number, Spectrum>;

/** The spectrum of `length` numbers that is 1 at every frequency. */
export function unitSpectrum(length: number): Spectrum {
  const one = new Float64Array(length);
  for (let k = 0; k < length; k += 2) one[k] = 1;
  return one;
}

export function identityMatrix(size: number, length: number): SpectralRow[] {
  return Array.from({ length: size }, (_, i) => new Map([[i, unitSpectrum(length)]]));
}

/** An entry, which is made if the row lacks it. */
export function entryOf(row: SpectralRow, column: number, length: number): Spectrum {
  if (!row.has(column)) row.set(column, new Float64Array(length));
  return row.get(column) as Spectrum;
}

export function rowTimesMatrix(row: SpectralRow, matrix: readonly SpectralRow[]): SpectralRow {
  const result: SpectralRow = new Map();
  for (const [k, factor] of row)
    for (const [column, entry] of matrix[k]) addProduct(entryOf(result, column, entry.length), factor, entry);
  return result;
}

/** Gauss-Jordan elimination in place, with no pivoting. That is stable for I - K, where the powers of |K| tend to 0. */
export function invertInPlace(matrix: SpectralRow[]): SpectralRow[] {
  for (const [k, pivotRow] of matrix.entries()) {
    const pivot = pivotRow.get(k) as Spectrum;
    for (let i = 0; i < pivot.length; i += 2) {
      const inverseSquare = 1 / (pivot[i] * pivot[i] + pivot[i + 1] * pivot[i + 1]);
      pivot[i] *= inverseSquare;
      pivot[i + 1] *= -inverseSquare;
    }
    for (const entry of pivotRow.values()) if (entry !== pivot) product(entry, pivot, entry);
    for (const row of matrix) {
      const factor = row.get(k);
      if (!factor || row === pivotRow) continue;
      for (let i = 0; i < factor.length; i++) factor[i] = -factor[i];
      for (const [column, entry] of pivotRow)
        if (column !== k) addProduct(entryOf(row, column, entry.length), factor, entry);
      product(factor, pivot, factor);
    }
  }
  return matrix;
}
