import { broken } from "../checks/check.js";
import { MAX_VALUES } from "../checks/fields.js";

/** The numbers from `from` to `to`, both included, in steps of `step`. `range(0, 1, 0.1)[3]` is exactly 0.3. */
export function range(from: number, to: number, step = 1): number[] {
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  if (!(length >= 1 && length <= MAX_VALUES && Number.isFinite(step))) {
    const rule = `a start, an end and a step that give 1 to ${MAX_VALUES.toLocaleString("en")} numbers`;
    throw broken("the range", [from, to, step], rule);
  }
  // Counting in units of the last decimal place keeps 0.1 + 0.2 from showing.
  for (let scale = 1; scale <= 1e12; scale *= 10) {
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
