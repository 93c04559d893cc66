import { z } from "zod";
import { broken } from "../checks/check.js";
import { MAX_VALUES, record } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { isTied } from "../numerics/ties.js";
import { atomic } from "./atomic.js";
import type { Atom, Distribution, DistributionFamily } from "./distribution.js";

/** The geometric distribution on 1, 2, ...: P(X > k) = ratio^k, so its mean is 1 / (1 - ratio). */
export interface Geometric {
  /** Says which distribution this is. */
  kind: "geometric";
  /** The probability of a value above 1, from 0 up to but not including 1. Heilpern writes β. */
  ratio: number;
}

/**
 * The geometric distribution on 1, 2, ...: P(X > k) = ratio^k, so its mean is 1 / (1 - ratio).
 *
 * @example
 * distribution(geometric({ ratio: 0.5 })).density(3); // 0.125
 */
export function geometric(fields: Omit<Geometric, "kind">): Geometric {
  return withKind("geometric", fields);
}

const RULE = "a number from 0 up to, but not including, 1";

/** The list of atoms ends at a weight of e to minus this, which is below the range of full precision. */
const LAST_LOG_WEIGHT = 720;

/** @internal */
export const geometricFamily: DistributionFamily<Geometric> = {
  schema: () => record({ kind: z.literal("geometric"), ratio: z.number(RULE).min(0, RULE).lt(1, RULE) }),
  distribution: ({ ratio }) => (ratio === 0 ? atomic([1], [1]) : geometricDistribution(ratio)),
  rescale: () => undefined,
};

function geometricDistribution(ratio: number): Distribution {
  const rate = -Math.log(ratio);
  const wholePart = (x: number): number => Math.max(0, Math.floor(x));
  const survival = (x: number): number => ratio ** wholePart(x);
  const cdf = (x: number): number => -Math.expm1(-rate * wholePart(x));
  const atomAt = (value: number): Atom => ({ value, weight: (1 - ratio) * ratio ** (value - 1) });
  let atoms: Atom[] | undefined;
  return {
    key: () => `geometric ${ratio}`,
    min: 1,
    max: Infinity,
    mean: 1 / (1 - ratio),
    variance: () => ratio / (1 - ratio) ** 2,
    tailIndex: Infinity,
    abscissa: rate,
    cumulant: (r) => r - Math.log1p((-ratio * Math.expm1(r)) / (1 - ratio)),
    limitedMean: (limit) => cdf(limit) / (1 - ratio) + (limit - wholePart(limit)) * survival(limit),
    survival,
    cdf,
    // The last factor keeps p = ratio^k at k, whichever way the logarithms round.
    inverseSurvival: (p) => Math.max(1, Math.ceil((-Math.log(p) / rate) * (1 - 4 * Number.EPSILON))),
    sample: (random) => Math.ceil(random.exponential() / rate),
    costs: { sample: 1, inverse: 1 },
    atoms: () => {
      const length = Math.ceil(LAST_LOG_WEIGHT / rate);
      if (length > MAX_VALUES)
        throw broken("the geometric distribution's ratio", ratio, "at most 0.999, the limit in this model");
      atoms ??= Array.from({ length }, (_, k) => atomAt(k + 1));
      return atoms;
    },
    pieces: [],
    hasAtoms: true,
    atomsTiedWith: (x) => (x > 0 && x < Infinity && isTied(x, Math.round(x)) ? [atomAt(Math.round(x))] : []),
    parts: () => ({ atoms: [], geometrics: [{ ratio, weight: 1 }] }),
  };
}
