/**
 * The split that minimises the total area in red. Each line's area is convex, and its slope is minus the time in red.
 * So the lines with capital all have the same time in red, and those with less than that at reserve 0 get none.
 */
import { Refusal } from "../checks/refusal.js";
import type { RuinCurve } from "../numerics/estimate.js";
import { findRoot } from "../numerics/roots.js";
import { sum } from "../numerics/sum.js";
import { type Bracket, realReserve } from "./reserve-search.js";

const LEAST_TIME = 1e-295;

/** `times` gives each line's time in red. `scale` is any amount typical of a claim. */
export function equalTimes(times: RuinCurve[], reserve: number, scale: number): { shares: number[]; errors: number[] } {
  // No line can get more than the whole, so no search needs to look far beyond it.
  const capped = times.map(
    (time): RuinCurve => ({ ...time, at: (at) => time.at(at[0] > 2 * reserve ? Float64Array.of(Infinity) : at) }),
  );
  const guesses = times.map(() => Math.min(scale, reserve));
  const needs = (logTime: number): NonNullable<Bracket>[] =>
    capped.map((time, line) => {
      const found = realReserve(time, Math.exp(logTime), guesses[line]) as NonNullable<Bracket>;
      guesses[line] = found.likely || guesses[line];
      return found;
    });
  const excess = (logTime: number): number => sum(needs(logTime).map(({ likely }) => likely)) / reserve - 1;

  const atEqual = times.map((time) => time.at(Float64Array.of(reserve / times.length)).value[0]);
  const high = Math.log(Math.max(...atEqual, LEAST_TIME)) + 1e-3;
  let low = high;
  for (let fall = 1; excess(low) < 0; fall *= 2) {
    if (low <= Math.log(LEAST_TIME))
      throw new Refusal("at this reserve the time in red is below the range of a double. Use a smaller reserve");
    low = Math.max(high - fall, Math.log(LEAST_TIME));
  }
  const found = needs(low < high ? findRoot(excess, low, high, 1e-13) : high);
  const total = sum(found.map(({ likely }) => likely));
  const doubts = found.map(({ possibly, likely, surely }) => Math.max(surely - likely, likely - possibly) / reserve);
  // A line moves by its own doubt, and by its part of what the others' doubts leave over.
  const shared = sum(doubts) + Math.abs(total / reserve - 1) + 1e-13;
  return {
    shares: found.map(({ likely }) => likely / total),
    errors: doubts.map((doubt) => Math.min(doubt + shared, 1)),
  };
}
