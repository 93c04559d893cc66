/** Searches for the least reserve at which a falling curve is down to a target. */
import type { CurveFunction, Estimate } from "../../numerics/estimate.js";
import { findRoot } from "../../numerics/roots.js";

/** A curve costs little more than its largest reserve, so the search for a whole one probes this many at a time. */
const PROBES = 32;

/** The search goes no higher than this, or than 2^53 for whole reserves. */
export const MAX_RESERVE = 1e150;

/** The least reserve that may be enough, a best guess, and the least that surely is. Nothing if none is found. */
export type Bracket = { possibly: number; likely: number; surely: number } | undefined;

/** A grid is cheap at this tolerance. A search first runs at it, and then only has to look close by. */
export const ROUGH = 0.01;

/** `scale` is any positive amount typical of the model. `near` is a close guess, if there is one. */
export function realReserve(route: CurveFunction, target: number, scale: number, near = 0): Bracket {
  const psi = (reserve: number): Estimate => {
    const { value, error } = route.at(Float64Array.of(reserve));
    return { value: value[0], error: error[0] };
  };
  const crossing = (side: number, guess: number, firstGrowth: number): number | undefined => {
    const excess = (reserve: number): number => {
      const { value, error } = psi(reserve);
      return Math.log(Math.max(value + side * error, 1e-320) / target);
    };
    let low = guess;
    let high = guess;
    let growth = firstGrowth;
    const grow = (): number => {
      growth = growth < 1 ? Math.min(8 * growth, 1) : high > 1e6 * scale ? 1000 : 3;
      return 1 + growth;
    };
    while (excess(high) > 0) {
      if (high >= MAX_RESERVE) return undefined;
      [low, high] = [high, high * grow()];
    }
    while (low > 0 && excess(low) <= 0) {
      if (growth >= 1 && excess(0) <= 0) return 0;
      [low, high] = [low < 1e-12 * scale ? 0 : low / grow(), low];
    }
    if (low === 0 && excess(0) <= 0) return 0;
    return findRoot(excess, low, high, 1e-14 * high);
  };
  const likely = near > 0 ? crossing(0, near, ROUGH / 8) : crossing(0, scale, 1);
  if (likely === undefined) return undefined;
  const [possibly, surely] = [-1, 1].map((side) => crossing(side, likely || 1e-9 * scale, 1e-9));
  return possibly === undefined || surely === undefined ? undefined : { possibly, likely, surely };
}

export function wholeReserve(route: CurveFunction, target: number): Bracket {
  const search = searchOver(route);
  const possibly = search(({ value, error }) => value - error <= target);
  const surely = search(({ value, error }) => value + error <= target);
  return possibly === undefined || surely === undefined ? undefined : { possibly, likely: possibly, surely };
}

/** A search for the least whole reserve at which ψ passes a test. Searches share the curves already computed. */
function searchOver(route: CurveFunction): (isEnough: (psi: Estimate) => boolean) => number | undefined {
  const known = new Map<number, Estimate>();
  const probe = (short: number, top: number): number[] => {
    const count = Math.min(PROBES, top - short);
    const reserves = Array.from(
      { length: count },
      (_, i) => top - Math.floor(((count - 1 - i) / count) * (top - short)),
    );
    if (!reserves.every((reserve) => known.has(reserve))) {
      const { value, error } = route.at(Float64Array.from(reserves));
      reserves.forEach((reserve, i) => {
        if (!known.has(reserve)) known.set(reserve, { value: value[i], error: error[i] });
      });
    }
    return reserves;
  };
  return (isEnough) => {
    let short = -1;
    let top = PROBES - 1;
    while (short < Number.MAX_SAFE_INTEGER) {
      const reserves = probe(short, top);
      const first = reserves.findIndex((reserve) => isEnough(known.get(reserve) as Estimate));
      if (first < 0) {
        short = top;
        top = Math.min(8 * top, Number.MAX_SAFE_INTEGER);
      } else {
        short = reserves[first - 1] ?? short;
        top = reserves[first];
      }
      if (first >= 0 && top - short === 1) return top;
    }
    return undefined;
  };
}
