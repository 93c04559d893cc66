/** The points of the usual diagnostic plots. There are a few hundred at most, closest together among the largest claims. */
import { distributionOf, type Law } from "../../distributions/index.js";
import { Sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";

/** The estimates from fewer claims than this are noise. */
const FEWEST = 5;

/** Counts from `from` to `to`: each at first, and then 3% apart. */
function spread(from: number, to: number): number[] {
  const counts: number[] = [];
  for (let k = from; k < to; k = Math.ceil(1.03 * k)) counts.push(k);
  return to >= from ? [...counts, to] : [];
}

/** For the k largest claims, the amount just below them, their mean excess over it, and Hill's estimate of the shape. */
export function tailEstimates({
  amounts,
}: Claims): { count: number; level: number; meanExcess: number; hill: number }[] {
  const falling = amounts.toSorted().reverse();
  const total = new Sum();
  const logTotal = new Sum();
  let taken = 0;
  return spread(Math.min(FEWEST, falling.length - 1), falling.length - 1).map((count) => {
    for (; taken < count; taken++) {
      total.add(falling[taken]);
      logTotal.add(Math.log(falling[taken]));
    }
    const level = falling[count];
    return { count, level, meanExcess: total.value / count - level, hill: logTotal.value / count - Math.log(level) };
  });
}

/** Observed amounts, and what each law expects at their ranks. */
export function quantilePairs({ amounts }: Claims, laws: Law[]): { observed: number[]; expected: number[][] } {
  const falling = amounts.toSorted().reverse();
  const half = amounts.length >> 1;
  const ranks = [
    ...spread(1, half),
    ...spread(1, falling.length - half)
      .map((k) => falling.length + 1 - k)
      .reverse(),
  ];
  return {
    observed: ranks.map((rank) => falling[rank - 1]),
    expected: laws
      .map(distributionOf)
      .map(({ inverseSurvival: exceeded }) => ranks.map((rank) => exceeded((rank - 0.5) / falling.length))),
  };
}

/** The number of claims in each calendar year of the window. */
export function yearlyCounts({ times, window }: Claims): { years: number[]; counts: number[] } {
  const [first, last] = [window.from, window.to].map((day) => Number(day.slice(0, 4)));
  const counts = new Array<number>(last - first + 1).fill(0);
  for (const time of times) counts[new Date(time).getUTCFullYear() - first]++;
  return { years: counts.map((_, i) => first + i), counts };
}
