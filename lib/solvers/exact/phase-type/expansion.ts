/**
 * ψ(u) = a e^(Λu) 1 as a sum of terms c u^k e^(-θu), for the ladder matrix Λ and its initial row a. This is formula (1) of
 * Albrecher, Boxma and Ivanovs, extended to complex and repeated exponents. The θ are the eigenvalues of -Λ, and each c is
 * a residue of the Laplace transform of ψ, found by the trapezoidal rule on a circle. The cost is the fourth power of the
 * number of phases.
 */
import { EigenvalueDecomposition } from "ml-matrix";
import {
  type Complex,
  complex,
  entry,
  exp,
  invert,
  minus,
  plus,
  scale,
  store,
  times,
} from "../../../numerics/complex.js";

/** One term of ultimate ruin at reserve u: coefficient × u^power × exp(-exponent u). */
export interface Term {
  /** θ, a zero of det F (see `characteristicFunction`) with a positive real part. Complex ones come in conjugate pairs. */
  exponent: Complex;
  /** The power of u, a whole number. It is above 0 only for a repeated zero. */
  power: number;
  /** The factor in front. It is real for a real exponent, and conjugate exponents have conjugate coefficients. */
  coefficient: Complex;
}

/** The circle goes at most halfway to the next zero, so the trapezoidal rule with this many points errs by 2^-48, or 4e-15. */
const CONTOUR_POINTS = 48;

/** An imaginary part below this fraction of the real part is rounding error. */
const REAL_TOLERANCE = 1e-12;

/** The power sums of a repeated zero are as small as the relative error of Λ, which is usually well below this. */
const CLUSTER_TOLERANCE = 1e-9;

/** Other zeros must be this many of a cluster's radii from its centre, so that a circle halfway to them encloses it. */
const CLUSTER_SEPARATION = 3;

const distance = (a: Complex, b: Complex): number => Math.hypot(a.re - b.re, a.im - b.im);
const total = (values: Complex[]): Complex => values.reduce(plus, complex(0));
const mean = (values: Complex[]): Complex => scale(total(values), 1 / values.length);

/** The terms, slowest first. Each coefficient is a residue of the Laplace transform a (-θ - Λ)⁻¹ 1. */
export function expansionOf(row: number[], matrix: number[][]): Term[] {
  const size = row.length;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  const zeros = realEigenvalues
    .map((re, i) => complex(-re, imaginaryEigenvalues[i]))
    .sort((a, b) => a.re - b.re || b.im - a.im);
  const transformAt = (theta: Complex): Complex => {
    const shifted = new Float64Array(2 * size * size);
    for (const [k, rate] of matrix.flat().entries())
      store(shifted, k, k % (size + 1) ? complex(rate) : plus(complex(rate), theta));
    const inverse = invert(shifted, size);
    return total(Array.from({ length: size * size }, (_, k) => scale(entry(inverse, k), row[Math.floor(k / size)])));
  };
  return clustersOf(zeros).flatMap((cluster) => {
    const middle = mean(cluster);
    const isReal = Math.abs(middle.im) < REAL_TOLERANCE * middle.re;
    const exponent = isReal ? complex(middle.re) : middle;
    const radius =
      Math.min(
        exponent.re,
        ...zeros.filter((zero) => !cluster.includes(zero)).map((zero) => distance(zero, exponent)),
      ) / 2;
    const offsets = Array.from({ length: CONTOUR_POINTS }, (_, k) =>
      scale(exp(complex(0, (2 * Math.PI * k) / CONTOUR_POINTS)), radius),
    );
    let moments = offsets.map((offset) => times(transformAt(plus(exponent, offset)), offset));
    return cluster.map((_, power): Term => {
      const { re, im } = mean(moments);
      moments = moments.map((moment, k) => times(moment, scale(offsets[k], -1 / (power + 1))));
      return { exponent, power, coefficient: complex(re, isReal ? 0 : im) };
    });
  });
}

/**
 * Groups the computed zeros that stand for one repeated zero. Rounding spreads a zero of multiplicity m into a small
 * regular polygon, which is recognised by the sums of the powers 2 to m of its offsets from the centre: all nearly vanish.
 */
function clustersOf(zeros: Complex[]): Complex[][] {
  const isRepeatedZero = (group: Complex[]): boolean => {
    const centre = mean(group);
    const offsets = group.map((zero) => scale(minus(zero, centre), 1 / centre.re));
    const clearance = CLUSTER_SEPARATION * Math.max(...group.map((zero) => distance(zero, centre)));
    let powers = offsets;
    const vanishes = group.slice(1).every(() => {
      powers = powers.map((power, i) => times(power, offsets[i]));
      return distance(total(powers), complex(0)) < CLUSTER_TOLERANCE;
    });
    return (
      vanishes &&
      clearance < centre.re &&
      zeros.every((zero) => group.includes(zero) || distance(zero, centre) > clearance)
    );
  };
  const clusters: Complex[][] = [];
  for (let left = zeros; left.length > 0; ) {
    const [first] = left;
    const nearest = left.toSorted((a, b) => distance(a, first) - distance(b, first));
    const cluster = nearest.map((_, i) => nearest.slice(0, i + 1)).findLast(isRepeatedZero) ?? [first];
    clusters.push(cluster);
    left = left.filter((zero) => !cluster.includes(zero));
  }
  return clusters;
}

export function sumOfTerms(terms: readonly Term[], reserve: number): number {
  const parts = terms.map(({ exponent, power, coefficient }) =>
    scale(times(coefficient, exp(scale(exponent, -reserve))), reserve ** power),
  );
  return total(parts).re;
}
