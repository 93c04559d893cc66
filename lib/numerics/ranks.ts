import { countUpTo } from "./search.js";

/** Each value's rank, less the mean rank. Ties share the mean of their ranks. */
export function centredRanks(values: Float64Array): Float64Array {
  const sorted = values.toSorted();
  const ranks = new Float64Array(sorted.length);
  for (let start = 0, end = 0; start < sorted.length; start = end) {
    while (end < sorted.length && sorted[end] === sorted[start]) end++;
    ranks[end - 1] = (start + end - sorted.length) / 2;
  }
  return values.map((value) => ranks[countUpTo(sorted, value) - 1]);
}
