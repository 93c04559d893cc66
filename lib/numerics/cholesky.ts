/** A pivot below this fraction of its diagonal entry, about a hundred roundings, has no correct digits left. */
const MIN_PIVOT = 1e-14;

/**
 * Solves linear systems with a symmetric positive definite matrix, by Cholesky's factorisation, which overwrites it.
 * A pivot that rounding has made tiny or negative is replaced by a small positive one, so a nearly singular matrix
 * still gives a finite solution where a library routine would fail.
 */
export function choleskySolver(matrix: Float64Array, size: number): (right: Float64Array) => Float64Array {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = matrix[i * size + j];
      const min = MIN_PIVOT * Math.abs(entry);
      for (let k = 0; k < j; k++) entry -= matrix[i * size + k] * matrix[j * size + k];
      matrix[i * size + j] = j < i ? entry / matrix[j * size + j] : Math.sqrt(Math.max(Math.abs(entry), min) || 1);
    }
  }
  return (right) => {
    const x = right.slice();
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < i; k++) x[i] -= matrix[i * size + k] * x[k];
      x[i] /= matrix[i * size + i];
    }
    for (let i = size - 1; i >= 0; i--) {
      for (let k = i + 1; k < size; k++) x[i] -= matrix[k * size + i] * x[k];
      x[i] /= matrix[i * size + i];
    }
    return x;
  };
}
