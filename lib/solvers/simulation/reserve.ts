/**
 * The required reserve by simulation. Each run serves a grid of reserves with one set of paths, and the grid closes in on
 * where ψ falls to the target. The reserve's standard error comes from where ψ, moved up or down by a few of its own
 * standard errors, crosses the target.
 *
 * With fixed waits ψ can be a step function, and a step may lie just above or below the target. Mistaking the side then
 * costs the whole width of the step, however small the error in ψ. So there the side has to be far clearer.
 */
import { Refusal } from "../../checks/refusal.js";
import { normalSurvival } from "../../numerics/normal.js";
import { MAX_RESERVE } from "../optimisers/reserve-search.js";
import type { ReserveProblem } from "../problems.js";
import type { Question } from "./experiment.js";
import type { Steps } from "./rounds.js";
import type { Estimates, Simulation, SimulationResult } from "./simulation.js";

const INTERVALS = 16;
const MIDDLE = INTERVALS / 2;

/** The most grids in one search, and the most of them that may be moved on without being sure that they should be. */
const MAX_GRIDS = 200;
const MAX_UNSURE_MOVES = 6;

/** How many standard errors ψ is moved by, if it is continuous and if it can jump. The second allows for looking often. */
const DEVIATIONS = 2;
const DEVIATIONS_AT_A_JUMP = 4;

/** The standard error of a whole reserve that is either of two neighbours. */
const UNDECIDED = 0.5;

/** The first grid reaches this many times the scale, and a guess lies at three quarters of it. */
const FIRST_REACH = 4;

/** A grid that falls short is moved up by this many times its width. After the first few, by ten times as much. */
const NEAR_MOVE = 3;
const FAR_MOVE = 30;
const NEAR_MOVES = 8;

/** Each grid may take this fraction of the default budget left, so that a finer one can still follow. */
const GRID_SHARE = 0.75;

/** ψ at an end of the grid is trusted, to say that the crossing lies beyond it, once its relative error is below this. */
const TRUSTED = 0.1;

export interface SimulatedReserve {
  value: number;
  standardError: number;
  /** Its `isMet` is about the reserve. */
  result: SimulationResult;
}

interface Crossing {
  estimate: number;
  /** It is infinite if ψ, within its error, may cross the target outside the grid. */
  error: number;
  /** The crossing surely lies outside the grid, or so near an end that the next grid should take it. */
  isOutside: boolean;
}

/** Where ψ plus `errors` standard errors falls to `target`: `-Infinity` if before a grid that starts above 0, and `Infinity` if after. */
function crossingOf(grid: number[], { value, standardError }: Estimates, errors: number, target: number): number {
  const curve = value.map((psi, i) => Math.max(psi + errors * standardError[i], 0));
  const last = curve.findLastIndex((psi) => psi > target);
  if (last < 0) return grid[0] > 0 ? -Infinity : 0;
  if (last === grid.length - 1) return Infinity;
  const high = curve[last];
  const low = curve[last + 1];
  const part = low > 0 ? Math.log(high / target) / Math.log(high / low) : 1 - target / high;
  return grid[last] + part * (grid[last + 1] - grid[last]);
}

function readCrossing(
  grid: number[],
  found: Estimates,
  { probability, isWhole }: ReserveProblem,
  canJump: boolean,
): Crossing {
  const deviations = canJump ? DEVIATIONS_AT_A_JUMP : DEVIATIONS;
  const [lower, estimate, upper] = [-deviations, 0, deviations]
    .map((errors) => crossingOf(grid, found, errors, probability))
    .map((crossing) => (isWhole ? Math.ceil(crossing) : crossing));
  const end = estimate > grid[MIDDLE] ? INTERVALS : 0;
  const isAtEnd = !Number.isFinite(upper - lower) && found.standardError[end] < TRUSTED * found.value[end];
  const distance = canJump ? Math.max(upper - estimate, estimate - lower) : (upper - lower) / 2;
  const error = lower === upper ? 0 : Number.isFinite(upper - lower) ? distance / deviations : Infinity;
  return {
    estimate,
    error: isWhole && error > 0 ? Math.max(error, UNDECIDED) : error,
    isOutside: isAtEnd || lower === Infinity || upper === -Infinity,
  };
}

/** How far the crossing moves when every other point of the grid is left out. That is next to nothing unless ψ jumps there. */
function interpolationError(grid: number[], found: Estimates, target: number, estimate: number): number {
  const moves = [0, 1].map((parity) => {
    const isKept = (_: number, i: number): boolean => i % 2 === parity || i === 0 || i === INTERVALS;
    const half = { ...found, value: found.value.filter(isKept), standardError: found.standardError.filter(isKept) };
    return Math.abs(crossingOf(grid.filter(isKept), half, 0, target) - estimate);
  });
  return Math.max(...moves);
}

/** The standard error of a whole reserve that is decided: the root of the small probability that a neighbour is the answer. */
function decidedError(grid: number[], { value, standardError }: Estimates, target: number, reserve: number): number {
  const neighbours = [reserve - 1, reserve].map((each) => grid.indexOf(each)).filter((i) => i >= 0);
  const risks = neighbours.map((i) => normalSurvival(Math.abs(value[i] - target) / standardError[i]));
  return Math.sqrt(risks.reduce((total, risk) => total + risk));
}

export function* simulateReserve(
  simulation: Simulation,
  questionAt: (reserves: number[]) => Question,
  problem: ReserveProblem,
  canJump: boolean,
): Steps<SimulatedReserve> {
  const { probability, isWhole, guess, scale } = problem;
  const { tolerance } = simulation;
  let low = 0;
  let high = FIRST_REACH * (guess / (FIRST_REACH - 1) || scale);
  let unsureMoves = 0;
  for (let grids = 0; grids < MAX_GRIDS && high < MAX_RESERVE; grids++) {
    const spacing = isWhole ? Math.ceil((high - low) / INTERVALS) : (high - low) / INTERVALS;
    const grid = Array.from({ length: INTERVALS + 1 }, (_, i) => (isWhole ? Math.floor(low) : low) + i * spacing);
    const isFinest = isWhole && spacing === 1;
    const shortfall = (found: Estimates): number => {
      const { estimate, error, isOutside } = readCrossing(grid, found, problem, canJump);
      if (isOutside || error === 0) return 0;
      // On a grid that is still coarse, it is enough to know the crossing to within half of an interval.
      return error < Infinity ? error / Math.max(tolerance * estimate, isFinest ? 0 : spacing / 2) : Infinity;
    };
    const result = yield* simulation.run(questionAt(grid), shortfall, GRID_SHARE);
    const { estimate, error, isOutside } = readCrossing(grid, result, problem, canJump);

    // A budget that is too small to decide an end of the grid may still show that ψ there is seen, or is far below the target.
    const lastError = result.standardError[INTERVALS];
    const isInformative = result.value[INTERVALS] > DEVIATIONS * lastError || lastError < probability / 4;
    if (isOutside || (error === Infinity && isInformative && unsureMoves++ < MAX_UNSURE_MOVES)) {
      const width = high - low;
      const move = low > high / 2 || grids < NEAR_MOVES ? NEAR_MOVE : FAR_MOVE;
      if (estimate > grid[MIDDLE]) {
        low += width / 2;
        high += width * move;
      } else {
        low = Math.max(low - NEAR_MOVE * width, 0);
        high -= width / 2;
      }
      continue;
    }
    if (error === Infinity) {
      throw new Refusal(
        `a probability of ${probability} is too rare for ${result.paths.toLocaleString("en")} paths to place; allow more "paths"`,
      );
    }

    const wanted = tolerance * estimate;
    const standardError = isFinest
      ? error || decidedError(grid, result, probability, estimate)
      : Math.hypot(error, interpolationError(grid, result, probability, estimate));
    const isZero = estimate + error === 0;
    const isMet = isZero || (isFinest && error === 0) || standardError <= wanted;
    // Interpolation is harmless once an interval is small beside the error, or beside the tolerance.
    const isFineEnough = isZero || isFinest || spacing <= Math.max(4 * error, wanted / 8);
    if (!result.isMet || (isMet && isFineEnough))
      return { value: estimate, standardError, result: { ...result, isMet } };
    // The next grid covers the crossing's error several times over, and is at most 6 of these 16 intervals wide.
    const reach = Math.min(Math.max(1.5 * spacing, 6 * error, 8 * Math.min(wanted, error)), 3 * spacing);
    low = Math.max(estimate - reach, 0);
    high = estimate + reach;
  }
  throw new Refusal(
    `no reserve is enough: the simulated probability of ruin does not fall to ${probability}; allow a larger probability`,
  );
}
