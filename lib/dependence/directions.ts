/**
 * The spectral measure of a few regularly varying amounts with tail index α: the directions, or rays, in which they are
 * large together. For a set A and a large x, the probability that the amounts lie in xA is about P(X > x) Σ weight r^-α.
 * The sum is over the rays, and r is the multiple of a ray's ratios at which it enters A.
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
  /** By size, the expected number of blocks of equal amounts, for amounts that are exchangeable. */
  blocks?: number[];
  /** Gumbel copulas, whose measures are continuous. */
  gumbels?: { weight: number; theta: number }[];
}

/** A ray is listed for each subset of a shock's lines. This many lines give 65,536, and each further one doubles that. */
const MAX_DISTINCT_LINES = 16;
const MAX_RAYS = 2 ** MAX_DISTINCT_LINES;

/** A sample of this size has a relative standard error of about 1%. Its seed is fixed, so that answers repeat. */
const SAMPLED_RAYS = 10_000;
const SEED = 1;

/** A sampled ratio is kept above e^-600, so that it can be divided by. */
const MIN_LOG_RATIO = -600;

export const SAMPLING_WARNING =
  "Gumbel's copula has no formula here, so its spectral measure is sampled, which is accurate to about 1%";

export function blockRay(weight: number, members: number[]): Ray {
  return { weight, members, ratios: members.map(() => 1) };
}

export function logChoose(n: number, k: number): number {
  return logGamma(n + 1) - logGamma(k + 1) - logGamma(n - k + 1);
}

/**
 * The rays of the first `size` amounts, which come in independent groups of `group`. `dense` holds the rays of one group,
 * each with a ratio for every amount of the group, zeros included.
 */
export function raysInGroups(size: number, group: number, dense: { weight: number; ratios: number[] }[]): Ray[] {
  return range(0, size - 1, group).flatMap((start) =>
    dense.flatMap(({ weight, ratios }) => {
      const kept = [...ratios.keys()].filter((i) => ratios[i] > 0 && start + i < size);
      return kept.length > 0 ? { weight, members: kept.map((i) => start + i), ratios: kept.map((i) => ratios[i]) } : [];
    }),
  );
}

/** The rays of `blocks`. Amounts with the same label are interchangeable, so one ray stands for all equivalent subsets. */
export function blockRays(blocks: readonly number[], labels: readonly number[]): Ray[] {
  const size = labels.length;
  const all = [...labels.keys()];
  const singles = blocks[1] > 0 ? all.map((i) => blockRay(blocks[1] / size, [i])) : [];
  const ends = size > 1 && blocks[size] > 0 ? [...singles, blockRay(blocks[size], all)] : singles;
  if (!blocks.slice(2, size).some((mass) => mass > 0)) return ends;
  const groups = [...new Set(labels)].map((label) => all.filter((i) => labels[i] === label));
  if (groups.reduce((count, { length }) => count * (length + 1), 1) > MAX_RAYS) {
    throw new Refusal(
      `this is too large to compute: a shock may bring equal claims to any subset of its ${size} lines, and the limit is ` +
        `${MAX_RAYS.toLocaleString("en")} different subsets; use at most ${MAX_DISTINCT_LINES} lines in such a shock`,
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

/**
 * A fixed sample of a Gumbel copula's rays. Their directions are those of the Eᵢ^(-1/αθ), for independent exponential Eᵢ,
 * weighted by the largest entry to the power α. Under that weight the smallest Eᵢ is gamma, and the others exceed it by
 * exponentials. Each draw is used in all its rotations, so that every amount is the largest equally often.
 */
export function gumbelRays(weight: number, theta: number, size: number, shape: number): Ray[] {
  const random = new Random(SEED);
  const draws = Math.ceil(SAMPLED_RAYS / size);
  const all = range(0, size - 1);
  const samples = range(1, draws).map(() => {
    const logMin = Math.log(random.gamma(2 - 1 / theta) / size) - (random.exponential() * theta) / (theta - 1);
    return all.map((i) =>
      i === 0
        ? 0
        : Math.max(
            logMin - Math.log(Math.exp(logMin) + random.exponential()),
            MIN_LOG_RATIO * theta * Math.min(shape, 1),
          ),
    );
  });
  // The weights are scaled so that the marginal tail of each amount is exact.
  const total = sum(samples.flat().map((log) => Math.exp(log / theta)));
  return samples.flatMap((logs) => {
    const ratios = logs.map((log) => Math.exp(log / (theta * shape)));
    return all.map((lead) => ({ weight: weight / total, members: all.map((i) => (lead + i) % size), ratios }));
  });
}
