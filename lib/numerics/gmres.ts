/** Complex linear systems whose matrix is known only by its products, by the GMRES method of Saad and Schultz. */
import { TooLarge } from "../checks/refusal.js";
import { type Complex, complex, minus, over, plus, scale, times } from "./complex.js";

/** The systems here take a few dozen steps, so one that has taken this many is not converging. */
const MAX_STEPS = 200;

/** Rounding may hold the residual above the tolerance. Within this factor of it, one that hardly falls any more is accepted. */
const STALL = { within: 100, ratio: 0.5 };

const conjugate = ({ re, im }: Complex): Complex => ({ re, im: -im });

/** The inner product of two vectors whose real and imaginary parts alternate. */
function dot(a: Float64Array, b: Float64Array): Complex {
  let re = 0;
  let im = 0;
  for (let k = 0; k < a.length; k += 2) {
    re += a[k] * b[k] + a[k + 1] * b[k + 1];
    im += a[k] * b[k + 1] - a[k + 1] * b[k];
  }
  return { re, im };
}

export function addMultiple(target: Float64Array, { re, im }: Complex, term: Float64Array): void {
  for (let k = 0; k < target.length; k += 2) {
    target[k] += re * term[k] - im * term[k + 1];
    target[k + 1] += re * term[k + 1] + im * term[k];
  }
}

/** The x with `apply`(x) = `right`, to a residual of `tolerance` times the length of `right`. `apply` returns a new array. */
export function gmres(apply: (x: Float64Array) => Float64Array, right: Float64Array, tolerance: number): Float64Array {
  const solution = new Float64Array(right.length);
  const largest = right.reduce((max, entry) => Math.max(max, Math.abs(entry)), 0);
  if (largest === 0) return solution;
  const basis: Float64Array[] = [];
  const extend = (vector: Float64Array): number => {
    const length = Math.sqrt(dot(vector, vector).re);
    for (let k = 0; k < vector.length; k++) vector[k] /= length;
    basis.push(vector);
    return length;
  };
  const first = extend(right.map((entry) => entry / largest));

  // Givens rotations keep the matrix of the basis triangular, and the last entry of `residuals` is what is left unsolved.
  const columns: Complex[][] = [];
  const rotations: { cos: Complex; sin: number }[] = [];
  const residuals = [complex(first * largest)];
  for (let step = 0, left = 1; left > tolerance; step++) {
    if (step === MAX_STEPS)
      throw new TooLarge(`a linear system was not solved in ${MAX_STEPS} steps; try less extreme parameters`);
    const next = apply(basis[step]);
    const column = basis.map((vector) => {
      const share = dot(vector, next);
      addMultiple(next, scale(share, -1), vector);
      return share;
    });
    const below = extend(next);
    for (const [i, { cos, sin }] of rotations.entries()) {
      const upper = column[i];
      column[i] = plus(times(conjugate(cos), upper), scale(column[i + 1], sin));
      column[i + 1] = minus(times(cos, column[i + 1]), scale(upper, sin));
    }
    const diagonal = Math.hypot(column[step].re, column[step].im, below);
    const rotation = { cos: scale(column[step], 1 / diagonal), sin: below / diagonal };
    rotations.push(rotation);
    columns.push(column.with(step, complex(diagonal)));
    residuals.push(scale(residuals[step], -rotation.sin));
    residuals[step] = times(conjugate(rotation.cos), residuals[step]);
    left *= rotation.sin;
    if (left < STALL.within * tolerance && rotation.sin > STALL.ratio) break;
  }
  for (let step = columns.length - 1; step >= 0; step--) {
    const share = over(residuals[step], columns[step][step]);
    addMultiple(solution, share, basis[step]);
    for (let i = 0; i < step; i++) residuals[i] = minus(residuals[i], times(share, columns[step][i]));
  }
  return solution;
}
