/** ψ(u) = a e^(Λu) 1 as a sum of terms c u^k e^(-θu): formula (1) of Albrecher, Boxma and Ivanovs, in general. */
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

export interface Term {
  /** θ, a zero of det F. Complex ones come in conjugate pairs. */
  exponent: Complex;
  /** k. It is above 0 only for a repeated zero. */
  power: number;
  coefficient: Complex;
}

const POINTS = 48;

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
    const isReal = Math.abs(middle.im) < 1e-12 * middle.re;
    const exponent = isReal ? complex(middle.re) : middle;
    const radius =
      Math.min(
        exponent.re,
        ...zeros.filter((zero) => !cluster.includes(zero)).map((zero) => distance(zero, exponent)),
      ) / 2;
    const offsets = Array.from({ length: POINTS }, (_, k) =>
      scale(exp(complex(0, (2 * Math.PI * k) / POINTS)), radius),
    );
    let moments = offsets.map((offset) => times(transformAt(plus(exponent, offset)), offset));
    return cluster.map((_, power): Term => {
      const { re, im } = mean(moments);
      moments = moments.map((moment, k) => times(moment, scale(offsets[k], -1 / (power + 1))));
      return { exponent, power, coefficient: complex(re, isReal ? 0 : im) };
    });
  });
}

/** Rounding spreads a zero of multiplicity m into a small regular m-gon, whose centred power sums all but vanish. */
function clustersOf(zeros: Complex[]): Complex[][] {
  const isOne = (group: Complex[]): boolean => {
    const centre = mean(group);
    const offsets = group.map((zero) => scale(minus(zero, centre), 1 / centre.re));
    const reach = 3 * Math.max(...group.map((zero) => distance(zero, centre)));
    let powers = offsets;
    const vanishes = group.slice(1).every(() => {
      powers = powers.map((power, i) => times(power, offsets[i]));
      return distance(total(powers), complex(0)) < 1e-9;
    });
    return (
      vanishes && reach < centre.re && zeros.every((zero) => group.includes(zero) || distance(zero, centre) > reach)
    );
  };
  const clusters: Complex[][] = [];
  for (let left = zeros; left.length > 0; ) {
    const [first] = left;
    const nearest = left.toSorted((a, b) => distance(a, first) - distance(b, first));
    const cluster = nearest.map((_, i) => nearest.slice(0, i + 1)).findLast(isOne) ?? [first];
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
