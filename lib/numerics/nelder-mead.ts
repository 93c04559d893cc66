/** The Nelder-Mead simplex method, for the maximum of a smooth function of a few variables. */

/** A search in a few variables takes a few hundred steps. One that takes this many is restarted. */
const MAX_STEPS = 2000;

/** A search ends when the simplex is this small. Closer to a smooth peak than √ε, values round alike. */
const MIN_SIZE = 1e-8;

/** It also ends when the values at the vertices agree to this fraction, which is about ten roundings. */
const MIN_VALUE_SPREAD = 1e-15;

/** The edges of the first simplex, for variables of order 1, and of a restart, which is already close to the peak. */
const FIRST_SIZE = 0.5;
const RESTART_SIZE = 0.01;

/** A restart that gains less than this fraction, about what rounding does to a long sum, confirms the peak. */
const MIN_GAIN = 1e-12;

/** A simplex can flatten short of the peak, so the search starts afresh until that gains nothing. */
const MAX_RESTARTS = 6;

interface Vertex {
  at: number[];
  value: number;
}

/** `f` may be `-Infinity`, except at `start`. The variables should be of order 1. `hasSettled` says if it converged. */
export function nelderMead(f: (at: number[]) => number, start: number[]): Vertex & { hasSettled: boolean } {
  const evaluate = (at: number[]): Vertex => {
    const value = f(at);
    return { at, value: Number.isNaN(value) ? -Infinity : value };
  };
  let best = evaluate(start);
  for (let restart = 0; restart < MAX_RESTARTS; restart++) {
    const next = search(evaluate, best, restart === 0 ? FIRST_SIZE : RESTART_SIZE);
    const hasSettled = restart > 0 && next.value - best.value <= MIN_GAIN * (1 + Math.abs(best.value));
    best = next;
    if (hasSettled) return { ...best, hasSettled };
  }
  return { ...best, hasSettled: false };
}

function search(evaluate: (at: number[]) => Vertex, first: Vertex, size: number): Vertex {
  const n = first.at.length;
  let simplex = [first, ...first.at.map((x, i) => evaluate(first.at.with(i, x + size)))];
  for (let step = 0; ; step++) {
    simplex.sort((a, b) => b.value - a.value || 0);
    const best = simplex[0];
    const worst = simplex[n];
    const isSmall = simplex.every(({ at }) => at.every((x, i) => Math.abs(x - best.at[i]) <= MIN_SIZE));
    if (isSmall || best.value - worst.value <= MIN_VALUE_SPREAD * Math.abs(best.value) || step === MAX_STEPS)
      return best;
    const centroid = best.at.map((_, i) => simplex.slice(0, n).reduce((total, { at }) => total + at[i], 0) / n);
    // The standard coefficients are 1 to reflect, 2 to expand, and ±1/2 to contract.
    const along = (coefficient: number): Vertex =>
      evaluate(centroid.map((x, i) => x + coefficient * (x - worst.at[i])));
    const reflected = along(1);
    if (reflected.value > simplex[n - 1].value) {
      const expanded = reflected.value > best.value ? along(2) : reflected;
      simplex[n] = expanded.value > reflected.value ? expanded : reflected;
      continue;
    }
    const contracted = along(reflected.value > worst.value ? 0.5 : -0.5);
    if (contracted.value > Math.max(reflected.value, worst.value)) simplex[n] = contracted;
    else
      simplex = simplex.map((vertex, k) =>
        k === 0 ? vertex : evaluate(vertex.at.map((x, i) => (x + best.at[i]) / 2)),
      );
  }
}
