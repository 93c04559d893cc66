/** What ruin means for several lines (Biard's thesis, section 4.2.3). */

/**
 * - `transfer`: the deficits pass the fraction `transfer` of the other lines' surplus. This is the set F_β.
 * - `or`: some line is below 0, and `sum`: the total is. These are F_β at β = 0 and 1.
 * - `and`: every line has been below 0 at some time, and `sim`: all are at once.
 */
export type Notion = "transfer" | "or" | "sum" | "and" | "sim";

/** @internal The β of the notion's set, or nothing if it needs every line. */
export function transferOf(notion: Notion, transfer: number): number | undefined {
  return { transfer, or: 0, sum: 1, and: undefined, sim: undefined }[notion];
}

/** @internal The surplus that is free to move, less the deficits. It is below 0 in F_β. */
export function cover(surpluses: ArrayLike<number>, transfer: number): number {
  let total = 0;
  for (let i = 0; i < surpluses.length; i++)
    total += surpluses[i] < 0 ? surpluses[i] : transfer && transfer * surpluses[i];
  return total;
}

/**
 * @internal
 * The least x at which `shares`, less x times `ratios` on `lines`, lies in F_β: Lemma 4.2.6 for any direction.
 * The lines fail in the order of share over ratio, and each number of failed lines gives a candidate. Without a
 * `transfer`, it is the least x that fails every line.
 */
export function ruinLevel(
  shares: readonly number[],
  lines: readonly number[],
  ratios: readonly number[],
  transfer?: number,
): number {
  const fails = lines.map((line, i) => shares[line] / ratios[i]);
  if (transfer === undefined) return lines.length < shares.length ? Infinity : Math.max(...fails);
  let level = Infinity;
  let held = transfer;
  let lost = transfer * ratios.reduce((total, ratio) => total + ratio);
  for (const i of [...lines.keys()].sort((a, b) => fails[a] - fails[b])) {
    held += (1 - transfer) * shares[lines[i]];
    lost += (1 - transfer) * ratios[i];
    level = Math.min(level, held / lost);
  }
  return level;
}
