/**
 * The split of a reserve that minimises the total area in red. Each line's area is convex in its own reserve, and its
 * slope is minus the time in red. So at the optimum the lines with capital all have the same time in red, and a line
 * whose time is below that even without capital gets none. The search is for that common time.
 */
import { Refusal } from "../../checks/refusal.js";
import type { CurveFunction } from "../../numerics/estimate.js";
import { findRoot } from "../../numerics/roots.js";
import { sum } from "../../numerics/sum.js";
import { type Bracket, ROUGH, realReserve } from "./reserve-search.js";

/** The search stays a little above 1e-300, where the curves lose their relative accuracy. */
const MIN_TIME = 1e-295;

/** How closely the logarithm of the common time is found. */
const PRECISION = 1e-13;

export interface EqualTimes {
  shares: number[];
  errors: number[];
  /** How far the error in each line's own curve could move its share. */
  ownErrors: number[];
  /** The logarithm of the time in red that the lines with capital share. */
  logTime: number;
}

/** `times` gives each line's time in red. `scale` is any amount typical of a claim. `rough` is an answer to refine. */
export function equalTimes(times: CurveFunction[], reserve: number, scale: number, rough?: EqualTimes): EqualTimes {
  // No line can get more than the whole, so beyond twice that its time is taken to be 0, which costs nothing to compute.
  const capped = times.map(
    (time): CurveFunction => ({ ...time, at: (at) => time.at(at[0] > 2 * reserve ? Float64Array.of(Infinity) : at) }),
  );
  const guesses = rough?.shares.map((share) => share * reserve) ?? times.map(() => 0);
  /** The reserve that each line needs for this time in red. */
  const needs = (logTime: number): Bracket[] =>
    capped.map((time, line) => {
      const found = realReserve(time, Math.exp(logTime), Math.min(scale, reserve), guesses[line]) as Bracket;
      guesses[line] = found.estimate;
      return found;
    });
  const excess = (logTime: number): number => sum(needs(logTime).map(({ estimate }) => estimate)) / reserve - 1;

  const atEqualShares = (): number[] => times.map((time) => time.at(Float64Array.of(reserve / times.length)).value[0]);
  const start = rough?.logTime ?? Math.log(Math.max(...atEqualShares(), MIN_TIME));
  const direction = excess(start) < 0 ? -1 : 1;
  let near = start;
  let far = start;
  for (let step = rough ? ROUGH : 1; near === far || direction * excess(far) > 0; step *= 2) {
    if (direction < 0 && far <= Math.log(MIN_TIME))
      throw new Refusal("at this reserve the time in red is below the range of a double; use a smaller reserve");
    [near, far] = [far, Math.max(far + direction * step, Math.log(MIN_TIME))];
  }
  // The search refines the curves' grids, which may move a root that lay at the near end to just outside the bracket.
  const logTime = direction * excess(near) > 0 ? findRoot(excess, near, far, PRECISION) : near;
  const found = needs(logTime);
  const total = sum(found.map(({ estimate }) => estimate));
  const ownErrors = found.map(({ lower, estimate, upper }) => Math.max(upper - estimate, estimate - lower) / reserve);
  // The shares sum to 1, so the error in any line's share also moves the others.
  const sharedError = sum(ownErrors) + Math.abs(total / reserve - 1) + PRECISION;
  return {
    shares: found.map(({ estimate }) => estimate / total),
    errors: ownErrors.map((own) => Math.min(own + sharedError, 1)),
    ownErrors,
    logTime,
  };
}
