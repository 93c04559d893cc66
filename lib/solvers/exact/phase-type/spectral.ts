/**
 * The ladder matrix from the zeros of det F (Albrecher, Boxma and Ivanovs, section 3), where
 *
 *   F(θ) = T + θ + t Σ α[i] E[e^(-θcA); A in band i].
 *
 * In the right half plane F(θ) = W(θ) (θ + Λ) with W invertible. So around all the zeros, ∮ θ F⁻¹ = -Λ ∮ F⁻¹ (Beyn's
 * method), which needs no eigenvectors and treats repeated and complex zeros like any others. It shares nothing with
 * the iteration but the model. At a thin loading the least zero nears the one at 0, and digits are lost.
 */
import { Matrix, determinant as realDeterminant, solve } from "ml-matrix";
import { Refusal } from "../../../checks/refusal.js";
import { expectations } from "../../../distributions/expectation.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { type Complex, complex, entry, exp, invert, plus, scale, store, times } from "../../../numerics/complex.js";
import { generatorOf, leavingRates } from "../../../numerics/markov-chain.js";
import { integrateMany } from "../../../numerics/quadrature.js";
import { partition, range } from "../../../numerics/range.js";
import type { ClaimPhases } from "./ladder.js";

export const MAX_SPECTRAL_PHASES = 60;

function characteristicMatrix(walk: RandomWalk, claims: ClaimPhases, theta: Complex): Float64Array {
  const fading = (wait: number): Float64Array | undefined => {
    const exponent = scale(theta, -walk.premium * wait);
    if (!(exponent.re > -45)) return theta.re === 0 ? Float64Array.of(1, 0) : undefined;
    const { re, im } = exp(exponent);
    return Float64Array.of(re, im);
  };
  const transforms = walk.bands.map(({ waits }) => entry(expectations(walk.wait, fading, 2, waits, 1e-14).value, 0));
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

/** Λ. `least` is the least zero, which only places the contour. */
export function spectralLadder(walk: RandomWalk, claims: ClaimPhases, min: number): number[][] {
  const cells = claims.size ** 2;
  const fastest = Math.max(...leavingRates(claims));
  const tolerance = 1e-11 + (1e-15 * walk.meanPremium) / (min * walk.meanClaim * walk.meanGain || Infinity) || 1e-11;
  if (tolerance > 1e-5)
    throw new Refusal("the loading is too thin for the spectral method: the least zero is too near 0");

  // Gershgorin's discs keep the zeros within `fastest` of `fastest`. The lower half of the circle mirrors the upper.
  const radius = 1.5 * fastest;
  const onContour = (angle: number): Float64Array => {
    const theta = complex(min / 2 + 2 * radius * Math.sin(angle / 2) ** 2, radius * Math.sin(angle));
    const inverse = invert(characteristicMatrix(walk, claims, theta), claims.size);
    const heading = complex(Math.sin(angle), Math.cos(angle));
    const moments = new Float64Array(2 * cells);
    for (let k = 0; k < cells; k++) {
      const piece = times(entry(inverse, k), heading);
      moments[k] = piece.im;
      moments[cells + k] = times(piece, theta).im / fastest;
    }
    return moments;
  };
  const breaks = partition(
    0,
    Math.PI,
    range(0, 40).map((power) => (3 ** power * min) / radius),
  );
  const { value } = integrateMany(onContour, 2 * cells, breaks, tolerance, Number.MIN_VALUE);
  const [plain, weighted] = [0, cells].map((at) =>
    Matrix.from1DArray(claims.size, claims.size, value.slice(at, at + cells)).transpose(),
  );
  return solve(plain, weighted).transpose().mul(-fastest).to2DArray();
}
