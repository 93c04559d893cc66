/** A law on finitely many values: P(X = values[i]) = probabilities[i]. Values may repeat and come in any order. */
import { z } from "zod";
import { amount, list, record, sameLength, weights } from "../checks/fields.js";
import { aliasSampler, type Random } from "../numerics/random.js";
import { countUpTo } from "../numerics/search.js";
import { Sum, sum } from "../numerics/sum.js";
import type { Atom, Distribution, DistributionFamily } from "./distribution.js";

export interface Discrete {
  kind: "discrete";
  values: readonly number[];
  probabilities: readonly number[];
}

export function discrete({ values, probabilities }: Omit<Discrete, "kind">): Discrete {
  return { kind: "discrete", values, probabilities };
}

/** @internal */
export const discreteFamily: DistributionFamily<Discrete> = {
  schema: () =>
    record({ kind: z.literal("discrete"), values: list(amount), probabilities: weights }).superRefine(
      sameLength("probabilities", "values"),
    ),
  distribution: ({ values, probabilities }) => atomic(values, probabilities),
};

/** @internal The law that gives each value a share of the probability in proportion to its weight. */
export function atomic(values: readonly number[], shares: readonly number[]): Distribution {
  const total = sum(shares);
  const atoms = mergeAtoms(values.map((value, i) => ({ value, weight: shares[i] })));
  for (const atom of atoms) atom.weight /= total;
  const sorted = Float64Array.from(atoms, ({ value }) => value);
  // Both are indexed by how many atoms lie at or below x.
  const below = new Sum();
  const above = new Sum();
  const heads = [0, ...atoms.map(({ weight }) => Math.min(1, below.add(weight)))].with(-1, 1);
  const tails = [0, ...atoms.toReversed().map(({ weight }) => Math.min(1, above.add(weight)))].reverse().with(0, 1);
  const negated = tails.map((tail) => -tail);
  let pick: ((random: Random) => number) | undefined;
  return {
    min: sorted[0],
    max: sorted[sorted.length - 1],
    mean: sum(atoms.map(({ value, weight }) => value * weight)),
    tailIndex: Infinity,
    abscissa: Infinity,
    survival: (x) => tails[countUpTo(sorted, x)],
    cdf: (x) => heads[countUpTo(sorted, x)],
    inverseSurvival: (p) => sorted[Math.max(countUpTo(negated, -p * (1 + Number.EPSILON) - Number.MIN_VALUE) - 1, 0)],
    sample: (random) => {
      pick ??= aliasSampler(atoms.map(({ weight }) => weight));
      return sorted[pick(random)];
    },
    atoms: () => atoms,
    pieces: [],
    parts: () => ({ atoms, geometrics: [] }),
  };
}

/** @internal One atom for each value that has weight, in increasing order. */
export function mergeAtoms(atoms: Atom[]): Atom[] {
  const merged = new Map<number, number>();
  for (const { value, weight } of atoms) if (weight > 0) merged.set(value, (merged.get(value) ?? 0) + weight);
  return Array.from(merged, ([value, weight]) => ({ value, weight })).sort((a, b) => a.value - b.value);
}
