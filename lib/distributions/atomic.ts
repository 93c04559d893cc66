/** Distributions on finitely many values. The constant, discrete and empirical kinds are all of this form. */
import { aliasSampler, type Random } from "../numerics/random.js";
import { countUpTo } from "../numerics/search.js";
import { Sum, sum } from "../numerics/sum.js";
import { TIE_TOLERANCE } from "../numerics/ties.js";
import type { Atom, Distribution } from "./distribution.js";

/** The distribution that gives each value a probability in proportion to its weight. */
export function atomic(values: readonly number[], weights: readonly number[]): Distribution {
  const total = sum(weights);
  const atoms = mergeAtoms(values.map((value, i) => ({ value, weight: weights[i] })));
  for (const atom of atoms) atom.weight /= total;
  const sorted = Float64Array.from(atoms, ({ value }) => value);
  const below = new Sum();
  const above = new Sum();
  // Entry k of each is the function's value where k atoms lie at or below x.
  const cdfs = [0, ...atoms.map(({ weight }) => Math.min(1, below.add(weight)))].with(-1, 1);
  const survivals = [0, ...atoms.toReversed().map(({ weight }) => Math.min(1, above.add(weight)))].reverse().with(0, 1);
  // The search needs an increasing list.
  const negatedSurvivals = survivals.map((survival) => -survival);
  const mean = sum(atoms.map(({ value, weight }) => value * weight));
  let pick: ((random: Random) => number) | undefined;
  return {
    key: () => keyOfAtoms(atoms),
    min: sorted[0],
    max: sorted[sorted.length - 1],
    mean,
    variance: () => sum(atoms.map(({ value, weight }) => weight * (value - mean) ** 2)),
    tailIndex: Infinity,
    abscissa: Infinity,
    survival: (x) => survivals[countUpTo(sorted, x)],
    cdf: (x) => cdfs[countUpTo(sorted, x)],
    inverseSurvival: (p) =>
      sorted[Math.max(countUpTo(negatedSurvivals, -p * (1 + Number.EPSILON) - Number.MIN_VALUE) - 1, 0)],
    sample: (random) => {
      pick ??= aliasSampler(atoms.map(({ weight }) => weight));
      return sorted[pick(random)];
    },
    costs: { sample: 1, inverse: 1 },
    atoms: () => atoms,
    pieces: [],
    hasAtoms: true,
    atomsTiedWith: (x) =>
      atoms.slice(
        countUpTo(sorted, x * (1 - TIE_TOLERANCE) - Number.MIN_VALUE),
        countUpTo(sorted, x * (1 + TIE_TOLERANCE)),
      ),
    parts: () => ({ atoms, geometrics: [] }),
  };
}

export function keyOfAtoms(atoms: readonly Atom[]): string {
  return `atoms ${atoms.map(({ value, weight }) => `${value}:${weight}`)}`;
}

/** One atom for each value that has weight, in increasing order. */
export function mergeAtoms(atoms: Atom[]): Atom[] {
  const merged = new Map<number, number>();
  for (const { value, weight } of atoms) if (weight > 0) merged.set(value, (merged.get(value) ?? 0) + weight);
  return Array.from(merged, ([value, weight]) => ({ value, weight })).sort((a, b) => a.value - b.value);
}
