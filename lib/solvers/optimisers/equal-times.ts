/**
 * The split that minimises the total area in red. Each line's area is convex, and its slope is minus the time in red.
 * So the lines with capital all have the same time in red, and those with less than that at reserve 0 get none.
 */
import { Refusal } from "../../checks/refusal.js";
import type { CurveFunction } from "../../numerics/estimate.js";
import { findRoot } from "../../numerics/roots.js";
import { sum } from "../../numerics/sum.js";
import { type Bracket, ROUGH, realReserve } from "./reserve-search.js";

const MIN_TIME = 1e-295;

export interface EqualTimes {
  shares: number[];
  errors: number[];
  /** How far the error in each line's own time could move its share. */
  doubts: number[];
  /** The logarithm of the time that the lines with capital share. */
  logTime: number;
}

/** `times` gives each line's time in red. `scale` is any amount typical of a claim. `rough` is an answer to refine. */
export function equalTimes(times: CurveFunction[], reserve: number, scale: number, rough?: EqualTimes): EqualTimes {
  // No line can get more than the whole, so no search needs to look far beyond it.
  const capped = times.map(
    (time): CurveFunction => ({ ...time, at: (at) => time.at(at[0] > 2 * reserve ? Float64Array.of(Infinity) : at) }),
  );
  const guesses = rough?.shares.map((share) => share * reserve) ?? times.map(() => 0);
  const needs = (logTime: number): NonNullable<Bracket>[] =>
    capped.map((time, line) => {
      const found = realReserve(
        time,
        Math.exp(logTime),
        Math.min(scale, reserve),
        guesses[line],
      ) as NonNullable<Bracket>;
      guesses[line] = found.likely;
      return found;
    });
  const excess = (logTime: number): number => sum(needs(logTime).map(({ likely }) => likely)) / reserve - 1;

  const atEqual = (): number[] => times.map((time) => time.at(Float64Array.of(reserve / times.length)).value[0]);
  const start = rough?.logTime ?? Math.log(Math.max(...atEqual(), MIN_TIME));
  const side = excess(start) < 0 ? -1 : 1;
  let near = start;
  let far = start;
  for (let step = rough ? ROUGH : 1; near === far || side * excess(far) > 0; step *= 2) {
    if (side < 0 && far <= Math.log(MIN_TIME))
      throw new Refusal("at this reserve the time in red is below the range of a double; use a smaller reserve");
    near = far;
    far = Math.max(far + side * step, Math.log(MIN_TIME));
  }
  // A root at an end may have moved outside, as the grids were refined.
  const logTime = side * excess(near) > 0 ? findRoot(excess, near, far, 1e-13) : near;
  const found = needs(logTime);
  const total = sum(found.map(({ likely }) => likely));
  const doubts = found.map(({ possibly, likely, surely }) => Math.max(surely - likely, likely - possibly) / reserve);
  // A line moves by its own doubt, and by its part of what the others' doubts leave over.
  const shared = sum(doubts) + Math.abs(total / reserve - 1) + 1e-13;
  return {
    shares: found.map(({ likely }) => likely / total),
    errors: doubts.map((doubt) => Math.min(doubt + shared, 1)),
    doubts,
    logTime,
  };
}
