/**
 * The ladder matrix from the zeros of det F (Albrecher, Boxma and Ivanovs, section 3), where
 *
 *   F(θ) = T + θ + t Σ α[i] E[e^(-θcA); A in band i].
 *
 * The symbols are those of ladder.ts. In the right half plane F(θ) = W(θ) (θ + Λ) with W invertible. So on a contour
 * around all the zeros, ∮ θ F⁻¹ = -Λ ∮ F⁻¹ (Beyn's method), which needs no eigenvectors and treats repeated and complex
 * zeros like any others. Each node of the contour costs one matrix inverse. The method is independent of the iteration,
 * and so checks it. At a small loading the smallest zero nears the one at 0, and digits are lost.
 */
import { Matrix, determinant as realDeterminant, solve } from "ml-matrix";
import { Refusal } from "../../../checks/refusal.js";
import { expectations } from "../../../distributions/expectation.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { type Complex, complex, entry, exp, invert, plus, scale, store, times } from "../../../numerics/complex.js";
import { generatorOf, leavingRates } from "../../../numerics/markov-chain.js";
import { integrateMany } from "../../../numerics/quadrature.js";
import { partition, range } from "../../../numerics/range.js";
import type { ClaimPhases } from "./claim-phases.js";

/** Each of some hundreds of nodes inverts a complex matrix, and `expansionOf` does so for every zero. That limits its size. */
export const MAX_SPECTRAL_PHASES = 60;

/** A discount factor below e^-45, or 3e-20, is far below the absolute error that the transforms are found to. */
const MIN_EXPONENT = -45;
const TRANSFORM_ERROR = 1e-14;

/** The relative tolerance of the contour integrals. It is raised by ten roundings times the condition of F near 0. */
const TOLERANCE = 1e-11;
const ROUNDING_ERROR = 1e-15;

/** If that leaves fewer than five digits, the method refuses. */
const MAX_TOLERANCE = 1e-5;

/** By Gershgorin's theorem the zeros lie in a disc whose centre and radius are the fastest rate. The contour is wider. */
const RADIUS_FACTOR = 1.5;

/** The integrand peaks where the contour passes the smallest zero. The break points are these multiples of the peak's width. */
const BREAK_MULTIPLES = range(0, 40).map((power) => 3 ** power);

function characteristicMatrix(walk: RandomWalk, claims: ClaimPhases, theta: Complex): Float64Array {
  const discountFactor = (wait: number): Float64Array | undefined => {
    const exponent = scale(theta, -walk.premium * wait);
    if (!(exponent.re > MIN_EXPONENT)) return theta.re === 0 ? Float64Array.of(1, 0) : undefined;
    const { re, im } = exp(exponent);
    return Float64Array.of(re, im);
  };
  const transforms = walk.bands.map(({ waits }) =>
    entry(expectations(walk.wait, discountFactor, 2, waits, TRANSFORM_ERROR).value, 0),
  );
  const { size, initial, exits, owner } = claims;
  const matrix = new Float64Array(2 * size * size);
  generatorOf(claims).forEach((rates, i) => {
    rates.forEach((rate, j) => {
      const own = i === j ? plus(complex(rate), theta) : complex(rate);
      store(matrix, i * size + j, plus(own, scale(transforms[owner[j]], exits[i] * initial[j])));
    });
  });
  return matrix;
}

/** det F(θ), for a real θ ≥ 0. */
export function characteristicDeterminant(walk: RandomWalk, claims: ClaimPhases, theta: number): number {
  const real = characteristicMatrix(walk, claims, complex(theta)).filter((_, k) => k % 2 === 0);
  return realDeterminant(Matrix.from1DArray(claims.size, claims.size, real));
}

/** The ladder matrix Λ. `minZero` is the smallest positive zero, which is used only to place the contour. */
export function spectralLadder(walk: RandomWalk, claims: ClaimPhases, minZero: number): number[][] {
  const cells = claims.size ** 2;
  const maxRate = Math.max(...leavingRates(claims));
  const tolerance =
    TOLERANCE + (ROUNDING_ERROR * walk.meanPremium) / (minZero * walk.meanClaim * walk.meanGain || Infinity) ||
    TOLERANCE;
  if (tolerance > MAX_TOLERANCE)
    throw new Refusal(
      'the loading is too small for the spectral method, as a zero of det F is too near 0; raise the premium, or use ladderMatrix without "by"',
    );

  // The contour is a circle through half the smallest zero. Its lower half mirrors the upper, and is left out.
  const radius = RADIUS_FACTOR * maxRate;
  const onContour = (angle: number): Float64Array => {
    const theta = complex(minZero / 2 + 2 * radius * Math.sin(angle / 2) ** 2, radius * Math.sin(angle));
    const inverse = invert(characteristicMatrix(walk, claims, theta), claims.size);
    const tangent = complex(Math.sin(angle), Math.cos(angle));
    const moments = new Float64Array(2 * cells);
    for (let k = 0; k < cells; k++) {
      const piece = times(entry(inverse, k), tangent);
      moments[k] = piece.im;
      moments[cells + k] = times(piece, theta).im / maxRate;
    }
    return moments;
  };
  const breaks = partition(
    0,
    Math.PI,
    BREAK_MULTIPLES.map((multiple) => (multiple * minZero) / radius),
  );
  const { value } = integrateMany(onContour, 2 * cells, breaks, tolerance, Number.MIN_VALUE);
  const [plain, weighted] = [0, cells].map((at) =>
    Matrix.from1DArray(claims.size, claims.size, value.slice(at, at + cells)).transpose(),
  );
  return solve(plain, weighted).transpose().mul(-maxRate).to2DArray();
}
