import { z } from "zod";
import { list, record, sameLength, weights } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { aliasSampler } from "../numerics/random.js";
import { logAverage } from "../numerics/special.js";
import { normalized, sum } from "../numerics/sum.js";
import { keyOfAtoms, mergeAtoms } from "./atomic.js";
import type { Atom, Distribution, DistributionFamily, DistributionFunctions } from "./distribution.js";
import { cumulant, limitedMean } from "./expectation.js";
import { INVERSION_COST, invertSurvival } from "./invert.js";
import type { Law, Mixture } from "./law.js";
import { joinPhases } from "./phases.js";

const MAX_PARTS = 1000;

/**
 * A finite mixture of distributions, with P(X > x) = Σ weights[i] P(parts[i] > x). It also mixes kinds of dependence:
 * one of the parts is then drawn once, and holds for all the claims.
 *
 * @example
 * const claim = mixture({ weights: [0.9, 0.1], parts: [exponential({ rate: 1 }), constant({ value: 20 })] });
 * distribution(claim).mean; // 2.9
 */
export function mixture<const Parts extends readonly { kind: string }[]>(fields: {
  /** The probability of each part. They sum to 1. */
  weights: readonly number[];
  /** The distributions that are mixed, or the kinds of dependence. */
  parts: Parts;
}): Mixture<Parts[number]> {
  return withKind("mixture", fields);
}

/** @internal */
export function mixtureSchema<Part>(part: z.ZodType<Part>): z.ZodType<Mixture<Part>> {
  const shape = { kind: z.literal("mixture"), weights, parts: list(part, MAX_PARTS) };
  return record(shape).superRefine(sameLength("weights", "parts"));
}

/** @internal */
export const mixtureFamily: DistributionFamily<Mixture, Law> = {
  schema: mixtureSchema,
  distribution: (data, distributionOf) => mix(data.weights, data.parts.map(distributionOf)),
  rescale: (data, factor, rescale) => {
    const parts = data.parts.map((part) => rescale(part, factor));
    return parts.every((part) => part !== undefined) ? { ...data, parts } : undefined;
  },
};

/** @internal The weights need not sum to 1. */
export function mix(weights: readonly number[], all: readonly Distribution[]): Distribution {
  const probabilities = normalized(weights);
  const shares = probabilities.filter((share) => share > 0);
  const parts = all.filter((_, i) => probabilities[i] > 0);
  if (parts.length === 1) return parts[0];
  const average = (of: (part: Distribution) => number): number => {
    let total = 0;
    for (let i = 0; i < parts.length; i++) total += shares[i] * of(parts[i]);
    return total;
  };
  const averageProbability = (of: (part: Distribution) => number): number => Math.min(average(of), 1);
  const gather = <Item extends { weight: number }>(of: (part: Distribution) => Item[]): Item[] =>
    parts.flatMap((part, i) => of(part).map((item) => ({ ...item, weight: shares[i] * item.weight })));
  const functions: DistributionFunctions = {
    min: Math.min(...parts.map(({ min }) => min)),
    max: Math.max(...parts.map(({ max }) => max)),
    survival: (x) => averageProbability((part) => part.survival(x)),
    cdf: (x) => averageProbability((part) => part.cdf(x)),
  };
  const mean = average((part) => part.mean);
  const pick = aliasSampler(shares);
  const pieces = gather((part) => part.pieces);
  const phases = parts.flatMap((part) => part.phases ?? []);
  const { exponentialRate } = parts[0];
  let merged: Atom[] | undefined;
  const atoms = (): Atom[] => {
    merged ??= mergeAtoms(gather((part) => part.atoms()));
    return merged;
  };
  return {
    ...functions,
    key: () => (pieces.length === 0 && functions.max < Infinity ? keyOfAtoms(atoms()) : keyOfMixture(shares, parts)),
    mean,
    variance: () => (mean < Infinity ? average((part) => part.variance() + (part.mean - mean) ** 2) : Infinity),
    tailIndex: Math.min(...parts.map(({ tailIndex }) => tailIndex)),
    abscissa: Math.min(...parts.map(({ abscissa }) => abscissa)),
    exponentialRate: parts.every((part) => part.exponentialRate === exponentialRate) ? exponentialRate : undefined,
    cumulant: (r) =>
      logAverage(
        shares,
        parts.map((part) => cumulant(part, r).value),
      ),
    limitedMean: (limit) => average((part) => limitedMean(part, limit)),
    inverseSurvival: (p) => invertSurvival(functions, p, mean < Infinity ? mean : 1),
    sample: (random) => parts[pick(random)].sample(random),
    costs: {
      sample: 1 + average(({ costs }) => costs.sample),
      inverse: sum(parts.map(({ costs }) => Math.max(costs.inverse, INVERSION_COST))),
    },
    atoms,
    pieces,
    hasAtoms: parts.some(({ hasAtoms }) => hasAtoms),
    atomsTiedWith: (x) => mergeAtoms(gather((part) => part.atomsTiedWith(x))),
    ...(phases.length === parts.length && {
      phases: {
        count: sum(phases.map(({ count }) => count)),
        build: () =>
          joinPhases(
            phases.map(({ build }) => build()),
            shares,
          ),
      },
    }),
    ...(parts.every((part) => part.parts) && {
      parts: () => ({
        atoms: mergeAtoms(gather((part) => part.parts?.().atoms ?? [])),
        geometrics: gather((part) => part.parts?.().geometrics ?? []),
      }),
    }),
  };
}

/** The order of the parts does not matter, and equal parts are one part. */
function keyOfMixture(shares: readonly number[], parts: readonly Distribution[]): string {
  const byKey = new Map<string, number>();
  for (const [i, part] of parts.entries()) {
    const key = part.key();
    byKey.set(key, shares[i] + (byKey.get(key) ?? 0));
  }
  return byKey.size === 1
    ? parts[0].key()
    : `mixture ${Array.from(byKey, ([key, share]) => `${share} (${key})`).sort()}`;
}
