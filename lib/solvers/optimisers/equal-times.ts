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

/** A time in red is flat where its logarithm moves by less than `height` over this share of the reserve. Bisection would crawl there. */
const PLATEAU = { height: 1e-5, width: 0.01 };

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
  /** The latest trials that needed less than the reserve, and more. */
  const sides: { logTime: number; reserves: number[] }[] = [];
  const excess = (logTime: number): number => {
    const reserves = needs(logTime).map(({ estimate }) => estimate);
    const value = sum(reserves) / reserve - 1;
    sides[Number(value > 0)] = { logTime, reserves };
    return value;
  };
  /** If those two trials have closed in on a stretch over which a line's time in red is flat, the logarithm of that time. */
  const plateau = (): number | undefined => {
    const [less, more] = sides;
    if (!less || !more || Math.abs(less.logTime - more.logTime) > PLATEAU.height) return undefined;
    const line = more.reserves.findIndex((each, i) => each - less.reserves[i] > PLATEAU.width * reserve);
    const middle = Float64Array.of((less.reserves[line] + more.reserves[line]) / 2);
    return line < 0 ? undefined : Math.log(capped[line].at(middle).value[0]);
  };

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
  // The search refines the curves' grids, which may move a root that lay at an end to just outside the bracket. And where a time
  // is flat, the needs jump from one call to the next. So each end is judged once more, and then keeps its sign.
  const ends = new Map([near, far].map((end) => [end, excess(end)]));
  const beyond = [near, far].find((end, i) => (i === 0) !== direction * (ends.get(end) as number) > 0);
  const trial = (logTime: number): number => ends.get(logTime) ?? (plateau() === undefined ? excess(logTime) : 0);
  const root = beyond ?? findRoot(trial, near, far, PRECISION);
  const logTime = plateau() ?? root;
  const found = sharingTheRest(needs(logTime), reserve);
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

/** Where a line's time in red is flat, any reserve in its bracket has that time. Such lines take up what the others leave. */
function sharingTheRest(needs: Bracket[], reserve: number): Bracket[] {
  const rest = reserve - sum(needs.map(({ estimate }) => estimate));
  const room = needs.map(({ lower, estimate, upper }) => (rest > 0 ? upper : lower) - estimate);
  const fraction = Math.min(rest / sum(room), 1) || 0;
  return needs.map((need, line) => ({ ...need, estimate: need.estimate + Math.max(fraction, 0) * room[line] }));
}
