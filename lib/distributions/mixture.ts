/** A law picked at random: `parts[i]` with probability `weights[i]`. */
import { z } from "zod";
import { list, record, sameLength, weights } from "../checks/fields.js";
import { aliasSampler } from "../numerics/random.js";
import { logAverage } from "../numerics/special.js";
import { normalized, sum } from "../numerics/sum.js";
import { mergeAtoms } from "./discrete.js";
import type { Atom, Distribution, DistributionFamily, DistributionFunctions } from "./distribution.js";
import { cumulant } from "./expectation.js";
import type { Law } from "./index.js";
import { invertSurvival } from "./invert.js";
import { joinPhases } from "./phases.js";

const MAX_PARTS = 1000;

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
  const shape = { kind: z.literal("mixture"), weights, parts: list(part, MAX_PARTS) };
  return record(shape).superRefine(sameLength("weights", "parts"));
}

/** @internal */
export const mixtureFamily: DistributionFamily<Mixture, Law> = {
  schema: mixtureSchema,
  distribution: (data, open) => mix(data.weights, data.parts.map(open)),
};

/** @internal */
export function mix(weights: readonly number[], parts: readonly Distribution[]): Distribution {
  const all = normalized(weights);
  const shares = all.filter((share) => share > 0);
  const distributions = parts.filter((_, i) => all[i] > 0);
  if (distributions.length === 1) return distributions[0];
  const average = (of: (distribution: Distribution) => number): number => {
    let total = 0;
    for (let i = 0; i < distributions.length; i++) total += shares[i] * of(distributions[i]);
    return total;
  };
  const gather = <Item extends { weight: number }>(of: (distribution: Distribution) => Item[]): Item[] =>
    distributions.flatMap((distribution, i) =>
      of(distribution).map((item) => ({ ...item, weight: shares[i] * item.weight })),
    );
  const tails: DistributionFunctions = {
    min: Math.min(...distributions.map(({ min }) => min)),
    max: Math.max(...distributions.map(({ max }) => max)),
    survival: (x) =>
      Math.min(
        average((distribution) => distribution.survival(x)),
        1,
      ),
    cdf: (x) =>
      Math.min(
        average((distribution) => distribution.cdf(x)),
        1,
      ),
  };
  const mean = average((distribution) => distribution.mean);
  const pick = aliasSampler(shares);
  const blocks = distributions.flatMap(({ phases }) => phases ?? []);
  let atoms: Atom[] | undefined;
  return {
    ...tails,
    mean,
    tailIndex: Math.min(...distributions.map(({ tailIndex }) => tailIndex)),
    abscissa: Math.min(...distributions.map(({ abscissa }) => abscissa)),
    cumulant: (r) =>
      logAverage(
        shares,
        distributions.map((distribution) => cumulant(distribution, r).value),
      ),
    inverseSurvival: (p) => invertSurvival(tails, p, mean < Infinity ? mean : 1),
    sample: (random) => distributions[pick(random)].sample(random),
    atoms: () => {
      atoms ??= mergeAtoms(gather((distribution) => distribution.atoms()));
      return atoms;
    },
    pieces: gather((distribution) => distribution.pieces),
    ...(blocks.length === distributions.length && {
      phases: {
        count: sum(blocks.map(({ count }) => count)),
        build: () =>
          joinPhases(
            blocks.map(({ build }) => build()),
            shares,
          ),
      },
    }),
    ...(distributions.every((distribution) => distribution.parts) && {
      parts: () => ({
        atoms: mergeAtoms(gather((distribution) => distribution.parts?.().atoms ?? [])),
        geometrics: gather((distribution) => distribution.parts?.().geometrics ?? []),
      }),
    }),
  };
}
