/** A law picked at random: `parts[i]` with probability `weights[i]`. */
import { z } from "zod";
import { list, record, sameLength, weights } from "../checks/fields.js";
import { normalized, sum } from "../numerics/sum.js";
import { mergeAtoms } from "./discrete.js";
import type { Distribution, Family, Parts } from "./distribution.js";
import type { Law } from "./index.js";

const MOST_PARTS = 1000;

export interface Mixture {
  kind: "mixture";
  weights: readonly number[];
  parts: readonly Law[];
}

export function mixture({ weights, parts }: Omit<Mixture, "kind">): Mixture {
  return { kind: "mixture", weights, parts };
}

/** @internal */
export const mixtureFamily: Family<Mixture, Law> = {
  schema: (law) =>
    record({ kind: z.literal("mixture"), weights, parts: list(law, MOST_PARTS) }).superRefine(
      sameLength("weights", "parts"),
    ),
  distribution: (data, open) => {
    const members = normalized(data.weights)
      .map((share, i) => ({ share, law: open(data.parts[i]) }))
      .filter(({ share }) => share > 0);
    const average = (of: (law: Distribution) => number): number =>
      sum(members.map(({ share, law }) => share * of(law)));
    return {
      mean: average((law) => law.mean),
      tail: (x) =>
        Math.min(
          1,
          average((law) => law.tail(x)),
        ),
      parts: () => {
        const all: Parts = { atoms: [], geometrics: [] };
        for (const { share, law } of members) {
          const parts = law.parts();
          if (!parts) return undefined;
          for (const { value, weight } of parts.atoms) all.atoms.push({ value, weight: share * weight });
          for (const { ratio, weight } of parts.geometrics) all.geometrics.push({ ratio, weight: share * weight });
        }
        return { ...all, atoms: mergeAtoms(all.atoms) };
      },
    };
  },
};
