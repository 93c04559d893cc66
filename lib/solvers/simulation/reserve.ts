/** The least reserve by simulation. Each run serves a grid of reserves, and the grid closes in on where ψ meets the target. */
import { Refusal } from "../../checks/refusal.js";
import type { Question } from "./experiment.js";
import type { Steps } from "./rounds.js";
import type { Estimates, Simulation, SimulationResult } from "./simulation.js";

const INTERVALS = 16;
const MAX_GRIDS = 200;
const MAX_SPENT = 6;

/** Where ψ plus `side` standard errors falls to `target`: `-Infinity` if before a grid that starts above 0, and `Infinity` if after. */
function crossing(grid: number[], { value, standardError }: Estimates, side: number, target: number): number {
  const curve = value.map((psi, i) => Math.max(psi + side * standardError[i], 0));
  const last = curve.findLastIndex((psi) => psi > target);
  if (last < 0) return grid[0] > 0 ? -Infinity : 0;
  if (last === grid.length - 1) return Infinity;
  const high = curve[last];
  const low = curve[last + 1];
  const part = low > 0 ? Math.log(high / target) / Math.log(high / low) : 1 - target / high;
  return grid[last] + part * (grid[last + 1] - grid[last]);
}

/** How far the crossing moves on half of the grid. That is next to nothing unless ψ jumps there. */
function interpolationDoubt(grid: number[], found: Estimates, target: number, likely: number): number {
  const moves = [0, 1].map((parity) => {
    const isKept = (_: number, i: number): boolean => i % 2 === parity || i === 0 || i === INTERVALS;
    const half = { ...found, value: found.value.filter(isKept), standardError: found.standardError.filter(isKept) };
    return Math.abs(crossing(grid.filter(isKept), half, 0, target) - likely);
  });
  return Math.max(...moves);
}

export function* simulateReserve(
  simulation: Simulation,
  ask: (reserves: number[]) => Question,
  target: number,
  scale: number,
  isWhole: boolean,
): Steps<{ value: number; standardError: number; outcome: SimulationResult }> {
  let low = 0;
  let high = 4 * scale;
  let spent = 0;
  for (let grids = 0; grids < MAX_GRIDS && high < 1e150; grids++) {
    const spacing = isWhole ? Math.ceil((high - low) / INTERVALS) : (high - low) / INTERVALS;
    const grid = Array.from({ length: INTERVALS + 1 }, (_, i) => (isWhole ? Math.floor(low) : low) + i * spacing);
    const read = (found: Estimates): { likely: number; error: number; isOutside: boolean } => {
      const [possibly, likely, surely] = [-2, 0, 2].map((side) => crossing(grid, found, side, target));
      // A crossing near an end is handed to the next grid, once ψ is known well enough there to trust it.
      const end = likely > grid[INTERVALS / 2] ? INTERVALS : 0;
      const isAtEnd = !Number.isFinite(surely - possibly) && found.standardError[end] < found.value[end] / 10;
      return {
        likely,
        error: (surely - possibly) / 4 || 0,
        isOutside: isAtEnd || possibly === Infinity || surely === -Infinity,
      };
    };
    const outcome = yield* simulation.run(ask(grid), (found) => {
      const { likely, error, isOutside } = read(found);
      return isOutside || error === 0
        ? 0
        : error < Infinity
          ? error / Math.max(simulation.tolerance * likely, spacing / 2)
          : Infinity;
    });
    const { likely, error, isOutside } = read(outcome);
    const wanted = simulation.tolerance * likely;
    // A budget too small to settle an end of the grid may still show that ψ is seen there.
    const isSeen =
      outcome.value[INTERVALS] > 2 * outcome.standardError[INTERVALS] || outcome.standardError[INTERVALS] < target / 4;
    if (isOutside || (error === Infinity && isSeen && spent++ < MAX_SPENT)) {
      const width = high - low;
      if (likely > grid[INTERVALS / 2])
        [low, high] = [low + width / 2, high + width * (low > high / 2 || grids < 8 ? 3 : 30)];
      else {
        low = Math.max(low - 3 * width, 0);
        high = high - width / 2;
      }
    } else if (!(error < Infinity)) {
      throw new Refusal(
        `a probability of ${target} is too rare for ${outcome.paths.toLocaleString("en")} paths to place; allow more "paths"`,
      );
    } else if (
      !outcome.isMet ||
      likely + error === 0 ||
      (isWhole && spacing === 1) ||
      (error <= wanted && spacing <= Math.max(4 * error, wanted / 8))
    ) {
      if (isWhole) return { value: Math.ceil(likely), standardError: error, outcome };
      return {
        value: likely,
        standardError: Math.hypot(error, interpolationDoubt(grid, outcome, target, likely)),
        outcome,
      };
    } else {
      const reach = Math.max(1.5 * spacing, 6 * error, 8 * Math.min(wanted, error));
      low = Math.max(likely - Math.min(reach, 3 * spacing), 0);
      high = likely + Math.min(reach, 3 * spacing);
    }
  }
  throw new Refusal(`no reserve is enough: the simulated probability of ruin does not settle at ${target}`);
}
