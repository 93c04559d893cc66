/** The check for a matrix of transition rates. */
import type { z } from "zod";
import { between, list, WHEN_SOUND } from "./fields.js";

/** A row that sums to 0 within this fraction of its diagonal entry is accepted, so rates may be typed to ten digits. */
const ROW_SUM_TOLERANCE = 1e-9;

/** How far a row of rates falls short of summing to 0. A shortfall that rounding explains is 0. */
export function rowDeficit(row: readonly number[]): number {
  const total = row.reduce((sum, rate) => sum + rate, 0);
  return Math.abs(total) <= 2 * Number.EPSILON * row.length * -Math.min(...row) ? 0 : -total;
}

/** A square matrix with no negative rate off its diagonal. Rows sum to 0 if it is `closed`, and to 0 or less if not. */
export function generatorField(max: number, closed: boolean): z.ZodType<number[][]> {
  return list(list(between(-1e100, 1e100), max), max).superRefine((rows, context) => {
    const addIssue = (path: number[], message: string): void => context.addIssue({ code: "custom", path, message });
    for (const [i, row] of rows.entries()) {
      const negative = row.findIndex((rate, j) => rate < 0 && j !== i);
      const deficit = rowDeficit(row);
      if (row.length !== rows.length) addIssue([i], `a list of ${rows.length} rates, since the matrix is square`);
      else if (negative >= 0) addIssue([i, negative], "0 or more, since it is off the diagonal");
      else if (closed ? Math.abs(deficit) > -ROW_SUM_TOLERANCE * row[i] : deficit < 0) {
        addIssue([i], `a row that sums to 0${closed ? "" : " or less"} (it sums to ${+(-deficit).toPrecision(6)})`);
      }
    }
  }, WHEN_SOUND);
}
