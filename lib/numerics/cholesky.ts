/**
 * Solves systems with a symmetric matrix that is positive, to rounding. A pivot that rounding has eaten is raised, which
 * damps that direction where a library routine would give up. The matrix is overwritten.
 */
export function choleskySolver(matrix: Float64Array, size: number): (right: Float64Array) => Float64Array {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      let entry = matrix[i * size + j];
      const min = 1e-14 * Math.abs(entry);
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
