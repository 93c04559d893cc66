/**
 * The extreme value copula of a discrete spectral measure (thesis, Proposition 1.4.6). Each point of the simplex is a
 * direction in which large amounts come, and q(n) = Σ weight (p₁^(1/α) + ... + pₙ^(1/α))^α.
 * The measure describes the first few claims, and each later group of as many is independent of them.
 */
import { z } from "zod";
import { list, magnitude, record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { sum } from "../numerics/sum.js";
import { raysInGroups } from "./directions.js";
import { ALONE, closedCoefficient, type DependenceStructure, inGroups, MAX_IN_GROUP } from "./structure.js";

export interface Spectral {
  kind: "spectral";
  /** Each has one entry for each claim of a group, and sums to 1. */
  points: readonly (readonly number[])[];
  /** The measure of each point. The weighted sum of the points must be 1 in every entry, as all claims have one law. */
  weights: readonly number[];
}

export function spectral(fields: Omit<Spectral, "kind">): Spectral {
  return { kind: "spectral", ...fields };
}

/** @internal */
export const spectralSchema: z.ZodType<Spectral> = record({
  kind: z.literal("spectral"),
  points: list(weights, 10_000),
  weights: list(magnitude),
})
  .superRefine(sameLength("weights", "points"), WHEN_SOUND)
  .superRefine((data, context) => {
    const complain = (path: PropertyKey[], message: string): void =>
      context.addIssue({ code: "custom", path, message });
    const size = Math.min(data.points[0].length, MAX_IN_GROUP);
    const ragged = data.points.findIndex(({ length }) => length !== size);
    if (ragged >= 0) return complain(["points", ragged], `a list of ${size} entries (the limit is ${MAX_IN_GROUP})`);
    const total = marginsOf(data).find((meanGain) => Math.abs(meanGain - 1) > 1e-9);
    if (total === undefined) return;
    complain(["weights"], `such that the weighted points sum to 1 in every entry (one is ${+total.toPrecision(12)})`);
  }, WHEN_SOUND);

function marginsOf({ points, weights }: Spectral): number[] {
  return points[0].map((_, j) => sum(points.map((point, i) => weights[i] * point[j])));
}

/** @internal */
export function spectralStructure(data: Spectral): DependenceStructure {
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
      return closedCoefficient(count, shape, q);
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
    // Each direction has a shock of its own, and an amount follows the largest that reaches it.
    sampler(claim, draws) {
      const shocks = new Float64Array(rays.length);
      let seen = 0;
      return {
        start() {
          seen = 0;
        },
        block: () => ALONE,
        given: {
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
