import { broken } from "../checks/check.js";

const SCAN_STEPS = 32;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Each golden section keeps 62% of the bracket. A flat peak cannot be placed closer than this many reach. */
const SECTIONS = 40;

/**
 * The highest point of `f` on an interval: a scan in 32 steps, then golden sections around the best of them.
 * A peak narrower than one step of the scan can be missed.
 */
export function maximize(f: (x: number) => number, from: number, to: number): { at: number; value: number } {
  if (!(from < to && Number.isFinite(to - from))) throw broken("the interval", [from, to], "finite and not empty");
  let best = { at: from, value: -Infinity };
  const visit = (at: number): number => {
    const value = f(at);
    if (!Number.isFinite(value)) throw broken(`the function at ${at}`, value, "a finite number");
    if (value > best.value) best = { at, value };
    return value;
  };
  const step = (to - from) / SCAN_STEPS;
  for (let i = 0; i <= SCAN_STEPS; i++) visit(i === SCAN_STEPS ? to : from + i * step);

  let outer = Math.max(from, best.at - step);
  let far = Math.min(to, best.at + step);
  let inner = outer + GOLDEN * (far - outer);
  let height = visit(inner);
  for (let i = 0; i < SECTIONS; i++) {
    const probe = outer + GOLDEN * (inner - outer);
    const value = visit(probe);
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
