/** A law on finitely many values: P(X = values[i]) = probabilities[i]. Values may repeat and come in any order. */
import { z } from "zod";
import { atLeast, list, record, sameLength, weights } from "../checks/fields.js";
import { sum } from "../numerics/sum.js";
import type { Distribution, Family, Parts } from "./distribution.js";

export interface Discrete {
  kind: "discrete";
  values: readonly number[];
  probabilities: readonly number[];
}

export function discrete({ values, probabilities }: Omit<Discrete, "kind">): Discrete {
  return { kind: "discrete", values, probabilities };
}

/** @internal */
export const discreteFamily: Family<Discrete> = {
  schema: () =>
    record({ kind: z.literal("discrete"), values: list(atLeast(0)), probabilities: weights }).superRefine(
      sameLength("probabilities", "values"),
    ),
  distribution: ({ values, probabilities }) => atomic(values, probabilities),
};

/** @internal The law that gives each value a share of the probability in proportion to its weight. */
export function atomic(values: readonly number[], shares: readonly number[]): Distribution {
  const total = sum(shares);
  const atoms = mergeAtoms(values.map((value, i) => ({ value, weight: shares[i] })));
  for (const atom of atoms) atom.weight /= total;
  return {
    mean: sum(atoms.map(({ value, weight }) => value * weight)),
    tail: (x) => Math.min(1, sum(atoms.filter(({ value }) => value > x).map(({ weight }) => weight))),
    parts: () => ({ atoms, geometrics: [] }),
  };
}

/** @internal One atom for each value that has weight, in increasing order. */
export function mergeAtoms(atoms: Parts["atoms"]): Parts["atoms"] {
  const merged = new Map<number, number>();
  for (const { value, weight } of atoms) if (weight > 0) merged.set(value, (merged.get(value) ?? 0) + weight);
  return Array.from(merged, ([value, weight]) => ({ value, weight })).sort((a, b) => a.value - b.value);
}
