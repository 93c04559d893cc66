/** What ruin means for several lines (Biard's thesis, section 4.2.3). The thesis's β is called `transfer` here. */

/**
 * What ruin means for a company with several lines:
 *
 * - `transfer`: the deficits exceed the fraction `transfer` of the other lines' surplus. This is the thesis's set F_β.
 * - `or`: some line is below 0. It is the same as a transfer of 0.
 * - `sum`: the total surplus is below 0. It is the same as a transfer of 1.
 * - `and`: every line has been below 0, each at some time.
 * - `sim`: all lines are below 0 simultaneously.
 */
export type Notion = "transfer" | "or" | "sum" | "and" | "sim";

/** @internal The β of the notion's ruin set, or nothing if the notion needs every line to fail. */
export function transferOf(notion: Notion, transfer: number): number | undefined {
  return { transfer, or: 0, sum: 1, and: undefined, sim: undefined }[notion];
}

/** @internal The surplus that may be transferred, less the deficits. It is below 0 exactly in F_β. */
export function cover(surpluses: ArrayLike<number>, transfer: number): number {
  let total = 0;
  for (let i = 0; i < surpluses.length; i++)
    total += surpluses[i] < 0 ? surpluses[i] : transfer && transfer * surpluses[i];
  return total;
}

/**
 * @internal
 * How large one event must be to bring ruin, when the lines hold `shares` of a reserve of 1 and the event costs x times
 * `ratios` on its `lines`. This is the thesis's Lemma 4.2.6, for any direction.
 *
 * As x grows, the lines fail in the order of share over ratio. With a given set of failed lines the cover is linear in
 * x, and the smallest of the zeros of these linear functions is the answer. Without a `transfer`, every line must fail.
 */
export function ruinLevel(
  shares: readonly number[],
  lines: readonly number[],
  ratios: readonly number[],
  transfer?: number,
): number {
  const failsAt = lines.map((line, i) => shares[line] / ratios[i]);
  if (transfer === undefined) return lines.length < shares.length ? Infinity : Math.max(...failsAt);
  let level = Infinity;
  let coverAtZero = transfer;
  let coverSlope = transfer * ratios.reduce((total, ratio) => total + ratio);
  for (const i of [...lines.keys()].sort((a, b) => failsAt[a] - failsAt[b])) {
    coverAtZero += (1 - transfer) * shares[lines[i]];
    coverSlope += (1 - transfer) * ratios[i];
    level = Math.min(level, coverAtZero / coverSlope);
  }
  return level;
}
