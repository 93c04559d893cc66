/**
 * Chernoff's bound ψ(u) ≤ Z e^(-ru) on a lattice of times, and the exponential tilt r that it suggests.
 *
 * If ψ' ≤ Z' e^(-ru) in the next state, then G(y) ≤ E[e^(rX)] max(Z', 1) e^(-ry), so Z solves the renewal equations of
 * march.ts with one number in the place of each row. After tilting by r, no value exceeds Z, which also bounds the FFT's rounding.
 */

import type { Network } from "./network.js";
import { directLags } from "./past-sums.js";
import { ownWeight } from "./responses.js";
import { timesOf } from "./wait-lattice.js";

/** No tilted value may pass this, which leaves room for the sums of an FFT. */
const MAX_VALUE = 1e250;

/** Z appears on both sides of its equation. That is iterated until it changes by less than this fraction. */
const PRECISION = 1e-4;

/** The tilt is the smallest whose bound is within this factor of the best, since a smaller one serves more reserves. */
const SLACK = 30;

/** A bracket is halved this often. The tilt only steers rounding errors, so it needs few digits. */
const HALVINGS = 7;

/** The largest Z of any state and time, or `Infinity` if there is none. `transforms` has E[e^(rX)] for each class. */
export function boundFactor({ grid, branches, stateCount }: Network, r: number, transforms: readonly number[]): number {
  const growths = branches.map(({ steps }) =>
    steps.map(({ share, claimClass }) => share * (claimClass === undefined ? 1 : transforms[claimClass])),
  );
  // The waits within one step must multiply Z by clearly less than 1.
  const loops = new Float64Array(stateCount);
  for (const [i, branch] of branches.entries()) {
    const growth = growths[i].reduce((total, each) => total + each, 0);
    if (!(growth < MAX_VALUE)) return Infinity;
    for (const state of branch.feeds) loops[state] += ownWeight(branch, 1) * (2 * growth - 1);
  }
  if (loops.some((loop) => loop >= 1)) return Infinity;

  const discounted = branches.map((branch) => {
    const { weights, premium, geometric } = branch;
    const decay = r * premium * grid.step;
    // The corrections for a jump of the density can make a weight negative.
    const discount = (mass: number | undefined, lag: number): number =>
      mass ? Math.abs(mass) * Math.exp(-decay * lag) : 0;
    const { lags, depth } = directLags(branch);
    const { first = Infinity, last = Infinity, ratio = 0 } = geometric ?? {};
    return {
      ...{ discount, lags, first, last, run: 0 },
      weights: lags.map((lag) => discount(weights[lag], lag)),
      entering: discount(weights[first], first),
      leaving: last + 1 < depth ? discount(ratio * weights[last], last + 1) : 0,
      ratio: discount(ratio, 1),
    };
  });
  const rows = branches.map(() => new Float64Array(grid.steps + 1));
  const known = new Float64Array(stateCount);
  const next = new Float64Array(stateCount);
  const factors = new Float64Array(stateCount);
  let max = 0;
  for (const step of timesOf(grid)) {
    known.fill(0);
    for (let i = 0; i < branches.length && step > 0; i++) {
      const own = discounted[i];
      const { lags, weights, first, last } = own;
      const row = rows[i];
      if (step > first) own.run = own.ratio * own.run + own.entering * row[step - first];
      if (step > last + 1) own.run -= own.leaving * row[step - last - 1];
      let total = own.run + own.discount(branches[i].atStart.at(step), step) * row[0];
      for (let k = 0; k < lags.length && lags[k] < step; k++) total += weights[k] * row[step - lags[k]];
      for (const state of branches[i].feeds) known[state] += total;
    }
    for (let isSettled = false; !isSettled; ) {
      next.set(known);
      for (let i = 0; i < branches.length; i++) {
        const { steps, feeds } = branches[i];
        let value = 0;
        for (let k = 0; k < steps.length; k++)
          value += growths[i][k] * Math.max(factors[steps[k].next], steps[k].claimClass === undefined ? 0 : 1);
        if (!(value < MAX_VALUE)) return Infinity;
        rows[i][step] = value;
        for (const state of feeds) next[state] += ownWeight(branches[i], step) * value;
      }
      isSettled = true;
      for (let state = 0; state < stateCount; state++) {
        isSettled &&= next[state] <= (1 + PRECISION) * factors[state];
        factors[state] = next[state];
        max = Math.max(max, next[state]);
      }
    }
  }
  return max;
}

/** A tilt up to `max` for the reserve `top`, and its Z. The search starts from `first`, a tilt that is too small to matter. */
export function tiltFor(
  factorAt: (tilt: number) => number,
  top: number,
  first: number,
  max: number,
  slack = SLACK,
): { tilt: number; factor: number } {
  const known = new Map<number, number>();
  const logBound = (tilt: number): number => {
    if (!known.has(tilt)) known.set(tilt, factorAt(tilt));
    return Math.log(known.get(tilt) as number) - tilt * top;
  };
  let best = 0;
  for (let tilt = first; tilt < max && logBound(tilt) < logBound(best); tilt *= 2) best = tilt;
  // The logarithm of the bound is convex, so its minimum is within a factor of 2 of that.
  for (let step = best / 2, i = 0; i < HALVINGS && best > 0; i++, step /= 2)
    best = [best + step, best - step].find((tilt) => tilt < max && logBound(tilt) < logBound(best)) ?? best;
  const allowed = logBound(best) + Math.log(slack);
  let tilt = logBound(0) <= allowed ? 0 : best;
  for (let step = tilt / 2, i = 0; i < HALVINGS && tilt > 0; i++, step /= 2)
    if (logBound(tilt - step) <= allowed) tilt -= step;
  return { tilt, factor: known.get(tilt) as number };
}
