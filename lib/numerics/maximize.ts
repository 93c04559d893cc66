import { broken } from "../checks/check.js";

/** The scan separates peaks that are a few percent of the interval apart, for about the cost of the search after it. */
const SCAN_STEPS = 32;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Each golden section keeps 62% of the bracket, so this many keep 4e-9. Closer to a smooth peak, values round alike. */
const SECTIONS = 40;

/**
 * The maximum of `f` on the finite interval from `from` to `to`, ends included. It scans the interval in 32 steps, and
 * then runs a golden-section search around the best of them. A peak narrower than one step of the scan can be missed.
 * Every value of `f` must be finite.
 *
 * @example
 * maximize((x) => x * (1 - x), 0, 1).value; // 0.25
 */
export function maximize(
  f: (x: number) => number,
  from: number,
  to: number,
): {
  /** Where the maximum is, between `from` and `to`. At a smooth peak, about half of its digits are correct. */
  at: number;
  /** The value of `f` there. */
  value: number;
} {
  if (!(from < to && Number.isFinite(to - from))) throw broken("the interval", [from, to], "finite and not empty");
  let best = { at: from, value: -Infinity };
  const evaluate = (at: number): number => {
    const value = f(at);
    if (!Number.isFinite(value)) throw broken(`the function at ${at}`, value, "a finite number");
    if (value > best.value) best = { at, value };
    return value;
  };
  const step = (to - from) / SCAN_STEPS;
  for (let i = 0; i <= SCAN_STEPS; i++) evaluate(i === SCAN_STEPS ? to : from + i * step);

  let outer = Math.max(from, best.at - step);
  let far = Math.min(to, best.at + step);
  let inner = outer + GOLDEN * (far - outer);
  let height = evaluate(inner);
  for (let i = 0; i < SECTIONS; i++) {
    const probe = outer + GOLDEN * (inner - outer);
    const value = evaluate(probe);
    if (value > height) {
      far = inner;
      inner = probe;
      height = value;
    } else {
      outer = far;
      far = probe;
    }
  }
  return best;
}
