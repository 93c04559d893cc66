/**
 * The extreme value copula of a discrete spectral measure (thesis, Proposition 1.4.6). Each point of the simplex is a
 * direction in which large amounts come. For a tail index α, the tail coefficient is a sum over the points p:
 *
 *   q(n) = Σ weight (p₁^(1/α) + ... + pₙ^(1/α))^α.
 *
 * The measure describes the first few claims, and each later group of as many is independent of them.
 */
import { z } from "zod";
import { list, magnitude, record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { sum } from "../numerics/sum.js";
import { raysInGroups } from "./directions.js";
import { INDEPENDENT } from "./extremes.js";
import { ALONE, closedFormCoefficient, type DependenceStructure, inGroups, MAX_IN_GROUP } from "./structure.js";

/** Every point is visited for each sampled amount, so this limits the cost. */
const MAX_POINTS = 10_000;

/** Weights typed to ten digits are accepted, and rescaled so that every margin is 1. */
const MARGIN_TOLERANCE = 1e-9;

/**
 * The extreme value copula of a discrete spectral measure, for claim amounts (Biard's thesis, Proposition 1.4.6):
 * C(u₁, ..., uₙ) = exp(-Σᵢ weights[i] maxⱼ(-points[i][j] ln uⱼ)). Each point is a direction in which large amounts come
 * together. The measure describes a group of n claims, and each later group of as many is independent of it.
 */
export interface Spectral {
  /** Says which dependence this is. */
  kind: "spectral";
  /**
   * Up to 10,000 points of the simplex. Each has an entry of 0 or more for each of the up to 1,000 claims of a group,
   * and sums to 1. Unit vectors alone give independence.
   */
  points: readonly (readonly number[])[];
  /** The positive mass of each point. The weighted sum of the points must be 1 in every entry, so the masses sum to n. */
  weights: readonly number[];
}

/**
 * The extreme value copula of a discrete spectral measure, for claim amounts (Biard's thesis, Proposition 1.4.6):
 * C(u₁, ..., uₙ) = exp(-Σᵢ weights[i] maxⱼ(-points[i][j] ln uⱼ)). Each point is a direction in which large amounts come
 * together. The measure describes a group of n claims, and each later group of as many is independent of it.
 *
 * @example
 * const dependence = spectral({ points: [[0.2, 0.8], [0.8, 0.2]], weights: [1, 1] });
 * tailCoefficient(dependence, { count: 2, shape: 2 }); // { value: 3.6, ... }
 */
export function spectral(fields: Omit<Spectral, "kind">): Spectral {
  return withKind("spectral", fields);
}

/** @internal */
export const spectralSchema: z.ZodType<Spectral> = record({
  kind: z.literal("spectral"),
  points: list(weights, MAX_POINTS),
  weights: list(magnitude),
})
  .superRefine(sameLength("weights", "points"), WHEN_SOUND)
  .superRefine((data, context) => {
    const addIssue = (path: PropertyKey[], message: string): void =>
      context.addIssue({ code: "custom", path, message });
    const size = Math.min(data.points[0].length, MAX_IN_GROUP);
    const ragged = data.points.findIndex(({ length }) => length !== size);
    if (ragged >= 0) return addIssue(["points", ragged], `a list of ${size} entries (the limit is ${MAX_IN_GROUP})`);
    const total = marginsOf(data).find((margin) => Math.abs(margin - 1) > MARGIN_TOLERANCE);
    if (total === undefined) return;
    addIssue(["weights"], `such that the weighted points sum to 1 in every entry (one is ${+total.toPrecision(12)})`);
  }, WHEN_SOUND);

function marginsOf({ points, weights }: Spectral): number[] {
  return points[0].map((_, j) => sum(points.map((point, i) => weights[i] * point[j])));
}

/** @internal */
export function spectralStructure(data: Spectral): DependenceStructure {
  // Unit vectors alone are independence. The centre alone is not comonotonicity, since each group has its own shocks.
  if (data.points.every((point) => point.filter((entry) => entry > 0).length === 1)) return INDEPENDENT;
  const margins = marginsOf(data);
  const rays = data.points.map((point, i) => point.map((entry, j) => (data.weights[i] * entry) / margins[j]));
  const size = margins.length;
  return {
    tailCoefficient(count, shape) {
      const norm = (ray: number[]): number => {
        const top = Math.max(...ray);
        return top && top * sum(ray.map((entry) => (entry / top) ** (1 / shape))) ** shape;
      };
      const q = inGroups(size, (n) => sum(rays.map((ray) => norm(ray.slice(0, n)))));
      return closedFormCoefficient(count, shape, q);
    },
    isTailIndependent: false,
    spectralMeasure(count, shape) {
      const dense = rays.map((ray) => {
        const weight = Math.max(...ray);
        return { weight, ratios: ray.map((entry) => (entry / weight) ** (1 / shape)) };
      });
      return { rays: raysInGroups(count, size, dense) };
    },
    construction: "shocks",
    // A max-linear model: each point has an independent shock, and an amount is set by the largest weighted shock.
    sampler(claim, draws) {
      const shocks = new Float64Array(rays.length);
      let seen = 0;
      return {
        start() {
          seen = 0;
        },
        block: () => ALONE,
        conditional: {
          draw() {
            const j = seen++ % size;
            let min = Infinity;
            for (let i = 0; i < rays.length; i++) {
              if (j === 0) shocks[i] = -Math.log1p(-draws.level(false));
              min = Math.min(min, shocks[i] / rays[i][j]);
            }
            return claim.inverseSurvival(-Math.expm1(-min));
          },
        },
      };
    },
  };
}
