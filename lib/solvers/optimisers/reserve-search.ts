/** Searches for the smallest reserve at which a decreasing curve is down to a target. */
import type { CurveFunction, Estimate } from "../../numerics/estimate.js";
import { findRoot } from "../../numerics/roots.js";

/** The search for a real reserve goes no higher than this. That for a whole one stops at 2^53. */
export const MAX_RESERVE = 1e150;

/** The relative width to which a real reserve is bracketed. */
export const SEARCH_PRECISION = 1e-14;

/** A grid is cheap at this tolerance. A search runs at it first, and then only has to look close by. */
export const ROUGH = 0.01;

/** A curve costs little more than its largest reserve, so the search for a whole one probes this many at a time. */
const PROBES = 32;

/** A bracket's relative step grows by this factor until it is 1, and so does the range of whole reserves. */
const GROWTH = 8;

/** After that each step multiplies the reserve by 4. Past FAR times the scale, where only a very heavy tail leads, by 1000. */
const NEAR_STEP = 3;
const FAR_STEP = 1000;
const FAR = 1e6;

/** A reserve below this fraction of the scale is as good as 0. */
const NEGLIGIBLE_RESERVE = 1e-12;

/** The first relative step from the estimate towards the ends of its error. An exact curve has nine digits. */
const ERROR_STEP = 1e-9;

/** Stands in for a value that has underflowed, so that its logarithm is finite. */
const UNDERFLOWED = 1e-320;

/** The smallest reserve that may be enough, given the curve's error, the best estimate, and the least that surely is. */
export interface Bracket {
  lower: number;
  estimate: number;
  upper: number;
}

/** `scale` is any positive amount typical of the model, and `near` a close guess if there is one. Nothing, if none is enough. */
export function realReserve(curve: CurveFunction, target: number, scale: number, near = 0): Bracket | undefined {
  /** Where the value plus `errors` times its error falls to the target. */
  const crossing = (errors: number, guess: number, firstStep: number): number | undefined => {
    // A curve refines its grids as it is read. Keeping the first reading of each reserve keeps a bracket valid.
    const known = new Map<number, number>();
    const excess = (reserve: number): number => {
      if (!known.has(reserve)) {
        const { value, error } = curve.at(Float64Array.of(reserve));
        known.set(reserve, Math.log(Math.max(value[0] + errors * error[0], UNDERFLOWED) / target));
      }
      return known.get(reserve) as number;
    };
    let low = guess;
    let high = guess;
    let step = firstStep;
    const nextFactor = (): number => {
      step = step < 1 ? Math.min(GROWTH * step, 1) : high > FAR * scale ? FAR_STEP : NEAR_STEP;
      return 1 + step;
    };
    while (excess(high) > 0) {
      if (high >= MAX_RESERVE) return undefined;
      [low, high] = [high, high * nextFactor()];
    }
    while (low > 0 && excess(low) <= 0) {
      if (step >= 1 && excess(0) <= 0) return 0;
      [low, high] = [low < NEGLIGIBLE_RESERVE * scale ? 0 : low / nextFactor(), low];
    }
    if (low === 0 && excess(0) <= 0) return 0;
    return findRoot(excess, low, high, SEARCH_PRECISION * high);
  };
  const estimate = near > 0 ? crossing(0, near, ROUGH / GROWTH) : crossing(0, scale, 1);
  if (estimate === undefined) return undefined;
  const [lower, upper] = [-1, 1].map((errors) => crossing(errors, estimate || ERROR_STEP * scale, ERROR_STEP));
  return lower === undefined || upper === undefined ? undefined : { lower, estimate, upper };
}

/** A value that is tied with the target counts as down to it, so the estimate is the lower end. */
export function wholeReserve(curve: CurveFunction, target: number): Bracket | undefined {
  const search = searchOver(curve);
  const lower = search(({ value, error }) => value - error <= target);
  const upper = search(({ value, error }) => value + error <= target);
  return lower === undefined || upper === undefined ? undefined : { lower, estimate: lower, upper };
}

/** A search for the smallest whole reserve at which the curve passes a test. Searches share the values already computed. */
function searchOver(curve: CurveFunction): (isEnough: (psi: Estimate) => boolean) => number | undefined {
  const known = new Map<number, Estimate>();
  /** Evenly spread reserves above `tooSmall`, of which the last is `top`. */
  const probe = (tooSmall: number, top: number): number[] => {
    const count = Math.min(PROBES, top - tooSmall);
    const reserves = Array.from(
      { length: count },
      (_, i) => top - Math.floor(((count - 1 - i) / count) * (top - tooSmall)),
    );
    if (!reserves.every((reserve) => known.has(reserve))) {
      const { value, error } = curve.at(Float64Array.from(reserves));
      reserves.forEach((reserve, i) => {
        if (!known.has(reserve)) known.set(reserve, { value: value[i], error: error[i] });
      });
    }
    return reserves;
  };
  return (isEnough) => {
    let tooSmall = -1;
    let top = PROBES - 1;
    while (tooSmall < Number.MAX_SAFE_INTEGER) {
      const reserves = probe(tooSmall, top);
      const first = reserves.findIndex((reserve) => isEnough(known.get(reserve) as Estimate));
      if (first < 0) {
        tooSmall = top;
        top = Math.min(GROWTH * top, Number.MAX_SAFE_INTEGER);
        continue;
      }
      tooSmall = reserves[first - 1] ?? tooSmall;
      top = reserves[first];
      if (top - tooSmall === 1) return top;
    }
    return undefined;
  };
}
