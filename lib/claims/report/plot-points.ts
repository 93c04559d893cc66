/**
 * The points of the usual diagnostic plots. There are a few hundred at most, closest together among the largest claims.
 */
import { distributionOf, type Law } from "../../distributions/index.js";
import { Sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";

/** The estimates from fewer claims than this are noise. */
const MIN_CLAIMS_IN_ESTIMATE = 5;

/** Points are 3% apart in rank, so that even a million claims give only a few hundred. */
const RANK_GROWTH = 1.03;

/** Whole numbers from `from` to `to`: every one at first, and then ever further apart. */
function thinnedCounts(from: number, to: number): number[] {
  const counts: number[] = [];
  for (let k = from; k < to; k = Math.ceil(RANK_GROWTH * k)) counts.push(k);
  return to >= from ? [...counts, to] : [];
}

/**
 * For the k largest claims, the amount just below them, their mean excess over it, and Hill's estimate of the shape.
 */
export function tailEstimates({
  amounts,
}: Claims): { count: number; level: number; meanExcess: number; hill: number }[] {
  const descending = amounts.toSorted().reverse();
  const total = new Sum();
  const logTotal = new Sum();
  let taken = 0;
  return thinnedCounts(Math.min(MIN_CLAIMS_IN_ESTIMATE, descending.length - 1), descending.length - 1).map((count) => {
    for (; taken < count; taken++) {
      total.add(descending[taken]);
      logTotal.add(Math.log(descending[taken]));
    }
    const level = descending[count];
    return { count, level, meanExcess: total.value / count - level, hill: logTotal.value / count - Math.log(level) };
  });
}

/** Observed amounts, and each distribution's quantiles at their plotting positions (rank − 1/2) / n. */
export function quantilePairs({ amounts }: Claims, distributions: Law[]): { observed: number[]; expected: number[][] } {
  const descending = amounts.toSorted().reverse();
  const half = amounts.length >> 1;
  const ranks = [
    ...thinnedCounts(1, half),
    ...thinnedCounts(1, descending.length - half)
      .map((k) => descending.length + 1 - k)
      .reverse(),
  ];
  return {
    observed: ranks.map((rank) => descending[rank - 1]),
    expected: distributions
      .map(distributionOf)
      .map(({ inverseSurvival }) => ranks.map((rank) => inverseSurvival((rank - 0.5) / descending.length))),
  };
}

/** The number of claims in each calendar year of the window. */
export function yearlyCounts({ times, window }: Claims): { years: number[]; counts: number[] } {
  const [first, last] = [window.from, window.to].map((day) => Number(day.slice(0, 4)));
  const counts = new Array<number>(last - first + 1).fill(0);
  for (const time of times) counts[new Date(time).getUTCFullYear() - first]++;
  return { years: counts.map((_, i) => first + i), counts };
}
