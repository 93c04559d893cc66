import { broken } from "../checks/check.js";
import { MAX_VALUES } from "../checks/fields.js";

/** An end that rounding leaves short by this fraction of a step is included. A million steps round by about 1e-10. */
const END_TOLERANCE = 1e-9;

/** A start and a step of up to twelve decimal places are treated as decimals. A double has about sixteen digits. */
const MAX_DECIMAL_SCALE = 1e12;

/**
 * The numbers from `from` to `to` in steps of `step`, which is 1 by default and may be negative. `to` is included if a
 * step lands on it. Decimal steps give clean decimals, without rounding error. There may be up to 1,000,000 numbers.
 *
 * @example
 * range(0, 1, 0.1)[3]; // 0.3
 * range(10, 0, -2).length; // 6
 */
export function range(from: number, to: number, step = 1): number[] {
  const length = Math.floor((to - from) / step + END_TOLERANCE) + 1;
  if (!(length >= 1 && length <= MAX_VALUES && Number.isFinite(step))) {
    const rule = `a start, an end and a step that give 1 to ${MAX_VALUES.toLocaleString("en")} numbers`;
    throw broken("the range", [from, to, step], rule);
  }
  // Counting in units of the last decimal place gives 0.3, where 3 × 0.1 is 0.30000000000000004.
  for (let scale = 1; scale <= MAX_DECIMAL_SCALE; scale *= 10) {
    const start = Math.round(from * scale);
    const stride = Math.round(step * scale);
    if (start / scale === from && stride / scale === step) {
      return Array.from({ length }, (_, i) => (start + i * stride) / scale);
    }
  }
  return Array.from({ length }, (_, i) => from + i * step);
}

/** The distinct numbers of `points` that lie strictly between `from` and `to`, in order, with both ends added. */
export function partition(from: number, to: number, points: readonly number[]): number[] {
  const inside = [...new Set(points.filter((point) => point > from && point < to))];
  return [from, ...inside.sort((a, b) => a - b), to];
}
