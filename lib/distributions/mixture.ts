/** A law picked at random: `parts[i]` with probability `weights[i]`. */
import { z } from "zod";
import { list, record, sameLength, weights } from "../checks/fields.js";
import { picker } from "../numerics/random.js";
import { logAverage } from "../numerics/special.js";
import { normalized, sum } from "../numerics/sum.js";
import { mergeAtoms } from "./discrete.js";
import type { Atom, Distribution, Family, Tails } from "./distribution.js";
import { cumulant } from "./expectation.js";
import type { Law } from "./index.js";
import { invertTail } from "./invert.js";
import { joinPhases } from "./phases.js";

const MOST_PARTS = 1000;

export interface Mixture<Part = Law> {
  kind: "mixture";
  weights: readonly number[];
  parts: readonly Part[];
}

/** Mixes laws, or kinds of dependence. */
export function mixture<const Parts extends readonly { kind: string }[]>({
  weights,
  parts,
}: {
  weights: readonly number[];
  parts: Parts;
}): Mixture<Parts[number]> {
  return { kind: "mixture", weights, parts };
}

/** @internal */
export function mixtureSchema<Part>(part: z.ZodType<Part>): z.ZodType<Mixture<Part>> {
  const shape = { kind: z.literal("mixture"), weights, parts: list(part, MOST_PARTS) };
  return record(shape).superRefine(sameLength("weights", "parts"));
}

/** @internal */
export const mixtureFamily: Family<Mixture, Law> = {
  schema: mixtureSchema,
  distribution: (data, open) => mix(data.weights, data.parts.map(open)),
};

/** @internal */
export function mix(weights: readonly number[], parts: readonly Distribution[]): Distribution {
  const all = normalized(weights);
  const [shares, laws] = [all.filter((share) => share > 0), parts.filter((_, i) => all[i] > 0)];
  if (laws.length === 1) return laws[0];
  const average = (of: (law: Distribution) => number): number => {
    let total = 0;
    for (let i = 0; i < laws.length; i++) total += shares[i] * of(laws[i]);
    return total;
  };
  const gather = <Item extends { weight: number }>(of: (law: Distribution) => Item[]): Item[] =>
    laws.flatMap((law, i) => of(law).map((item) => ({ ...item, weight: shares[i] * item.weight })));
  const tails: Tails = {
    least: Math.min(...laws.map(({ least }) => least)),
    most: Math.max(...laws.map(({ most }) => most)),
    tail: (x) =>
      Math.min(
        average((law) => law.tail(x)),
        1,
      ),
    head: (x) =>
      Math.min(
        average((law) => law.head(x)),
        1,
      ),
  };
  const mean = average((law) => law.mean);
  const pick = picker(shares);
  const blocks = laws.flatMap(({ phases }) => phases ?? []);
  let atoms: Atom[] | undefined;
  return {
    ...tails,
    mean,
    tailIndex: Math.min(...laws.map(({ tailIndex }) => tailIndex)),
    abscissa: Math.min(...laws.map(({ abscissa }) => abscissa)),
    cumulant: (r) =>
      logAverage(
        shares,
        laws.map((law) => cumulant(law, r).value),
      ),
    exceeded: (p) => invertTail(tails, p, mean < Infinity ? mean : 1),
    sample: (random) => laws[pick(random)].sample(random),
    atoms: () => {
      atoms ??= mergeAtoms(gather((law) => law.atoms()));
      return atoms;
    },
    pieces: gather((law) => law.pieces),
    ...(blocks.length === laws.length && {
      phases: {
        count: sum(blocks.map(({ count }) => count)),
        build: () =>
          joinPhases(
            blocks.map(({ build }) => build()),
            shares,
          ),
      },
    }),
    ...(laws.every((law) => law.parts) && {
      parts: () => ({
        atoms: mergeAtoms(gather((law) => law.parts?.().atoms ?? [])),
        geometrics: gather((law) => law.parts?.().geometrics ?? []),
      }),
    }),
  };
}
