/** Nelder and Mead's search for the peak of a smooth function of a few variables. */

const MAX_STEPS = 2000;
const CLOSE = 1e-8;

/** A simplex can flatten short of the peak, so the search starts afresh until that gains nothing. */
const MAX_RESTARTS = 6;

interface Vertex {
  at: number[];
  value: number;
}

/** `f` may be `-Infinity`, except at `start`. The variables should be of order 1. */
export function nelderMead(f: (at: number[]) => number, start: number[]): Vertex & { hasSettled: boolean } {
  const visit = (at: number[]): Vertex => {
    const value = f(at);
    return { at, value: Number.isNaN(value) ? -Infinity : value };
  };
  let best = visit(start);
  for (let restart = 0; restart < MAX_RESTARTS; restart++) {
    const next = search(visit, best, restart === 0 ? 0.5 : 0.01);
    const hasSettled = restart > 0 && next.value - best.value <= 1e-12 * (1 + Math.abs(best.value));
    best = next;
    if (hasSettled) return { ...best, hasSettled };
  }
  return { ...best, hasSettled: false };
}

function search(visit: (at: number[]) => Vertex, first: Vertex, size: number): Vertex {
  const n = first.at.length;
  let simplex = [first, ...first.at.map((x, i) => visit(first.at.with(i, x + size)))];
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => b.value - a.value || 0);
    const best = simplex[0];
    const worst = simplex[n];
    const isSmall = simplex.every(({ at }) => at.every((x, i) => Math.abs(x - best.at[i]) <= CLOSE));
    if (isSmall || best.value - worst.value <= 1e-15 * Math.abs(best.value) || step === MAX_STEPS) return best;
    const centre = best.at.map((_, i) => simplex.slice(0, n).reduce((total, { at }) => total + at[i], 0) / n);
    const along = (reach: number): Vertex => visit(centre.map((x, i) => x + reach * (x - worst.at[i])));
    const reflected = along(1);
    if (reflected.value > simplex[n - 1].value) {
      const further = reflected.value > best.value ? along(2) : reflected;
      simplex[n] = further.value > reflected.value ? further : reflected;
      continue;
    }
    const contracted = along(reflected.value > worst.value ? 0.5 : -0.5);
    if (contracted.value > Math.max(reflected.value, worst.value)) simplex[n] = contracted;
    else
      simplex = simplex.map((vertex, k) => (k === 0 ? vertex : visit(vertex.at.map((x, i) => (x + best.at[i]) / 2))));
  }
}
