/**
 * The directions in which a few regularly varying amounts are large together: their spectral measure. The chance that
 * they lie in xA is about P(X > x) Σ weight r^-α over the rays, where r is how far along the ray A begins.
 */
import { Refusal } from "../checks/refusal.js";
import { logGamma } from "../numerics/gamma.js";
import { Random } from "../numerics/random.js";
import { range } from "../numerics/range.js";
import { sum } from "../numerics/sum.js";

export interface Ray {
  weight: number;
  /** The amounts that are large, and their positive proportions. */
  members: number[];
  ratios: number[];
}

/** A sum of measures of three forms. */
export interface SpectralMeasure {
  rays?: Ray[];
  /** By size, the expected number of blocks of equal amounts, when all subsets of one size are alike. */
  blocks?: number[];
  /** Gumbel copulas, whose measures are continuous. */
  gumbels?: { weight: number; theta: number }[];
}

const MAX_RAYS = 2 ** 16;
const SAMPLED_RAYS = 10_000;

export const SAMPLED = "Gumbel's copula has no formula here, so a sample of its directions is used, good to about 1%";

export function blockRay(weight: number, members: number[]): Ray {
  return { weight, members, ratios: members.map(() => 1) };
}

export function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}

/** The rays of independent groups of `group` amounts, cut off at `size` amounts. `dense` has a ratio for each of a group. */
export function raysInGroups(size: number, group: number, dense: { weight: number; ratios: number[] }[]): Ray[] {
  return range(0, size - 1, group).flatMap((start) =>
    dense.flatMap(({ weight, ratios }) => {
      const kept = [...ratios.keys()].filter((i) => ratios[i] > 0 && start + i < size);
      return kept.length > 0 ? { weight, members: kept.map((i) => start + i), ratios: kept.map((i) => ratios[i]) } : [];
    }),
  );
}

/** The rays of `blocks`. Amounts with the same label play the same part, so one subset stands for all its likes. */
export function blockRays(blocks: readonly number[], labels: readonly number[]): Ray[] {
  const size = labels.length;
  const all = [...labels.keys()];
  const singles = blocks[1] > 0 ? all.map((i) => blockRay(blocks[1] / size, [i])) : [];
  const ends = size > 1 && blocks[size] > 0 ? [...singles, blockRay(blocks[size], all)] : singles;
  if (!blocks.slice(2, size).some((mass) => mass > 0)) return ends;
  const groups = [...new Set(labels)].map((label) => all.filter((i) => labels[i] === label));
  if (groups.reduce((count, { length }) => count * (length + 1), 1) > MAX_RAYS) {
    throw new Refusal(
      `this is too large to compute: a shock may tie any subset of its ${size} lines, and the limit is ` +
        `${MAX_RAYS.toLocaleString("en")} different subsets; use at most 16 lines in such a shock`,
    );
  }
  const subsets = groups.reduce(
    (found, group) =>
      range(0, group.length).flatMap((k) => {
        const ways = logChoose(group.length, k);
        return found.map(({ members, logWays }) => ({
          members: [...members, ...group.slice(0, k)],
          logWays: logWays + ways,
        }));
      }),
    [{ members: [] as number[], logWays: 0 }],
  );
  const shared = range(0, size).map((k) => logChoose(size, k));
  const middle = subsets.filter(({ members: { length } }) => length > 1 && length < size);
  return [
    ...ends,
    ...middle.map(({ members, logWays }) =>
      blockRay(blocks[members.length] * Math.exp(logWays - shared[members.length]), members),
    ),
  ];
}

/** A fixed sample of a Gumbel copula's rays. Each draw is used in all its rotations, so every amount leads equally often. */
export function gumbelRays(weight: number, theta: number, size: number, shape: number): Ray[] {
  const random = new Random(1);
  const draws = Math.ceil(SAMPLED_RAYS / size);
  const all = range(0, size - 1);
  const samples = range(1, draws).map(() => {
    const logLeast = Math.log(random.gamma(2 - 1 / theta) / size) - (random.exponential() * theta) / (theta - 1);
    return all.map((i) =>
      i === 0
        ? 0
        : Math.max(logLeast - Math.log(Math.exp(logLeast) + random.exponential()), -600 * theta * Math.min(shape, 1)),
    );
  });
  // Scaled so that each amount has exactly its own tail.
  const total = sum(samples.flat().map((log) => Math.exp(log / theta)));
  return samples.flatMap((logs) => {
    const ratios = logs.map((log) => Math.exp(log / (theta * shape)));
    return all.map((lead) => ({ weight: weight / total, members: all.map((i) => (lead + i) % size), ratios }));
  });
}
