/** The check for a matrix of transition rates. */
import type { z } from "zod";
import { between, list, WHEN_SOUND } from "./fields.js";

/** How far a row of rates falls short of summing to 0. A shortfall that rounding explains is 0. */
export function rowDeficit(row: readonly number[]): number {
  const total = row.reduce((sum, rate) => sum + rate, 0);
  return Math.abs(total) <= 2 * Number.EPSILON * row.length * -Math.min(...row) ? 0 : -total;
}

/** A square matrix with no negative rate off its diagonal. Rows sum to 0 if it is `closed`, and to 0 or less if not. */
export function generatorField(max: number, closed: boolean): z.ZodType<number[][]> {
  return list(list(between(-1e100, 1e100), max), max).superRefine((rows, context) => {
    const complain = (path: number[], message: string): void => context.addIssue({ code: "custom", path, message });
    for (const [i, row] of rows.entries()) {
      const negative = row.findIndex((rate, j) => rate < 0 && j !== i);
      const deficit = rowDeficit(row);
      if (row.length !== rows.length) complain([i], `a list of ${rows.length} rates, since the matrix is square`);
      else if (negative >= 0) complain([i, negative], "0 or more, since it is off the diagonal");
      else if (closed ? Math.abs(deficit) > -1e-9 * row[i] : deficit < 0) {
        complain([i], `a row that sums to 0${closed ? "" : " or less"} (it sums to ${+(-deficit).toPrecision(6)})`);
      }
    }
  }, WHEN_SOUND);
}
