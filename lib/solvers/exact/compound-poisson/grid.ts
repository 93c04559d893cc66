/**
 * From lattice solutions to values with an error, at any reserves.
 *
 * A pass solves the problem on grids that reach one reserve, halving the step each time. The grids' errors fall like the
 * square of the step, so Romberg's extrapolation cancels them, and the last two changes give the error that is left.
 * A pass is tuned to its own reserve. A much smaller one, which it resolves too coarsely or drowns in rounding, gets a
 * pass of its own. So a curve costs a few passes, and each value keeps its relative accuracy.
 */
import { TooLarge } from "../../../checks/refusal.js";
import { type Curve, type Estimate, flatCurve, UNDERFLOW } from "../../../numerics/estimate.js";

/** The most cells in one grid, and about the most in all the grids for one call. */
export const MAX_CELLS = 2 ** 19 + 16;
const BUDGET = 2 ** 22;
const COARSE = 2 ** 12;

/** Grids end this many nodes past their reserve, for interpolation. */
export const PADDING = 8;

/** A tighter tolerance is lost in the rounding of the transforms. */
const TIGHTEST = 1e-10;

export interface Nodes {
  step: number;
  /** The reserve of the first node. */
  origin: number;
  values: Float64Array;
  /** Each value is the mean over a cell, and stands at its middle. */
  isAveraged?: boolean;
  /** A bound on the rounding and aliasing near a node. */
  noise(node: number): number;
  /** Whether the grid is fine enough for its error at this reserve to be judged. */
  resolves(reserve: number): boolean;
}

export interface GridPlan {
  /** The cells in the first grid. Each level doubles them. */
  cells: number;
  /** The claims lie on the first grid, so its nodes have no error but rounding. */
  isExact?: boolean;
  solve(level: number): Nodes;
}

export interface GridProblem {
  /** How far past the reserve the grid has to reach. */
  overhang: number;
  /** Without atoms, errors fall regularly enough to trust the rate at which they fall. */
  isSmooth: boolean;
  plan(top: number): GridPlan;
  /** A part of the answer that the nodes leave out, since it is known exactly and not smooth. */
  known?(reserve: number): number;
}

interface GridEstimate extends Estimate {
  noise: number;
}

export class GridExtrapolation {
  private passes: Pass[] = [];
  private spent = 0;
  private readonly tolerance: number;

  constructor(
    private readonly problem: GridProblem,
    tolerance: number,
  ) {
    this.tolerance = Math.max(tolerance, TIGHTEST);
  }

  /** The values at finite `reserves`, given in increasing order. */
  at(reserves: Float64Array): Curve {
    const curve = flatCurve(reserves.length);
    this.spent = 0;
    for (let i = reserves.length - 1; i >= 0; i--) {
      const { value, error } = this.estimate(reserves[i]);
      curve.value[i] = value;
      curve.error[i] = error;
    }
    return curve;
  }

  private isGood({ value, error }: Estimate): boolean {
    return error <= this.tolerance * value + 2 * UNDERFLOW;
  }

  private estimate(reserve: number): Estimate {
    let best: GridEstimate = { value: 0, error: Infinity, noise: 0 };
    const take = (reading: GridEstimate): boolean => {
      if (reading.error < best.error) best = reading;
      return this.isGood(best);
    };
    for (const pass of this.passes) if (reserve <= pass.top && take(pass.read(reserve))) return best;
    const { overhang } = this.problem;
    const near = this.passes.find(({ top }) => reserve <= top && 4 * (reserve + overhang) >= top + overhang);
    if (near && take(this.pursue(near, reserve))) return best;
    const isWorthOwn =
      !near || (reserve < near.top && (near.plan.isExact || near.isNoisyAt(reserve) || best.error === Infinity));
    if (isWorthOwn && (this.spent < BUDGET || best.error === Infinity)) {
      // A search that has just crept past the end of a pass will go on creeping, so it is given room.
      const isCreeping =
        !near && this.passes.some(({ top, plan }) => !plan.isExact && reserve > top && reserve < 1.5 * top);
      const own = new Pass(this.problem, isCreeping ? 1.3 * reserve : reserve);
      this.passes = [own, ...this.passes.slice(0, 5)];
      take(this.pursue(own, reserve));
    }
    if (best.error < best.value / 10 || best.error < 1e-100) return best;
    throw new TooLarge(
      `this is too large to compute exactly: at reserve ${reserve}, the limit of ${(MAX_CELLS - 16).toLocaleString("en")} ` +
        "cells in a grid gives no reliable digit; use a smaller reserve or a shorter horizon",
    );
  }

  private pursue(pass: Pass, reserve: number): GridEstimate {
    for (;;) {
      const reading = pass.read(reserve);
      const cells = pass.plan.cells * 2 ** pass.levels.length;
      // A coarse grid tilts so steeply that its own padding drowns the reserve, and a finer one does not.
      const isNoise =
        cells > COARSE && reading.error < 30 * reading.noise && reading.noise > (this.tolerance * reading.value) / 4;
      const isSpent = this.spent > BUDGET && cells > COARSE;
      const isLast = pass.plan.isExact ? pass.levels.length > 0 : cells > MAX_CELLS || isSpent;
      if (this.isGood(reading) || isNoise || isLast) return reading;
      this.spent += cells;
      pass.levels.push(pass.plan.solve(pass.levels.length));
    }
  }
}

class Pass {
  readonly plan: GridPlan;
  readonly levels: Nodes[] = [];

  constructor(
    private readonly problem: GridProblem,
    readonly top: number,
  ) {
    this.plan = problem.plan(top);
  }

  isNoisyAt(reserve: number): boolean {
    const [here, there] = [reserve, this.top].map((each) => this.read(each));
    return here.error < 30 * here.noise && !(here.noise / here.value <= (4 * there.noise) / there.value);
  }

  read(reserve: number): GridEstimate {
    const { levels } = this;
    const unknown = { value: 0, error: Infinity, noise: 0 };
    const coarsest = levels.at(this.plan.isExact ? -1 : -3);
    if (!coarsest?.resolves(reserve)) return unknown;
    const finest = levels[levels.length - 1];
    const known = this.problem.known?.(reserve) ?? 0;
    const last = known + interpolate(finest, reserve);
    const noise = 3 * finest.noise((reserve - finest.origin) / finest.step) + UNDERFLOW;
    const local = noise + roughness(finest, reserve);
    if (!(local < Infinity)) return unknown;
    if (this.plan.isExact || Math.abs(last) < noise)
      return { value: Math.max(last, 0), error: local + (this.plan.isExact ? 0 : noise), noise };

    // Far in a light tail the grid's error is a factor, so the logarithms are what is extrapolated.
    const column: number[] = [];
    for (let k = Math.max(levels.length - 5, 0); k < levels.length; k++)
      column.push(Math.log(known + interpolate(levels[k], reserve)));
    let log = 0;
    let spread = Infinity;
    for (let order = 1, end = column.length - 1; end >= 2; order++, end--) {
      const expected = this.problem.isSmooth ? 2 ** (order + 1) : 2;
      const change = Math.max(
        Math.abs(column[end] - column[end - 1]),
        Math.abs(column[end - 1] - column[end - 2]) / expected,
      );
      if (3 * change < spread) {
        log = column[end];
        spread = 3 * change;
      }
      for (let k = 0; k < end; k++) column[k] = column[k + 1] + (column[k + 1] - column[k]) / (4 ** order - 1);
    }
    const value = Math.exp(log);
    return spread < 1 ? { value, error: value * Math.expm1(spread) + local, noise } : unknown;
  }
}

/** Lagrange's formula through the six nearest nodes. */
function interpolate({ origin, step, values }: Nodes, reserve: number): number {
  const position = (reserve - origin) / step;
  const first = Math.max(Math.floor(position) - 2, 0);
  const x = position - first;
  const low = x * (x - 1);
  const middle = (x - 2) * (x - 3);
  const high = (x - 4) * (x - 5);
  return (
    (middle * high * (5 * x * values[first + 1] - (x - 1) * values[first]) +
      10 * low * high * ((x - 2) * values[first + 3] - (x - 3) * values[first + 2]) +
      low * middle * ((x - 4) * values[first + 5] - 5 * (x - 5) * values[first + 4])) /
    120
  );
}

/** A bound on what interpolation misses, from the sixth differences nearby. It is large beside a kink or a jump. */
function roughness({ origin, step, values, isAveraged }: Nodes, reserve: number): number {
  const position = (reserve - origin) / step;
  const first = Math.max(Math.floor(position) - 3, 0);
  let max = 0;
  for (let j = first; j < first + 3; j++) {
    const sides =
      values[j] + values[j + 6] - 6 * (values[j + 1] + values[j + 5]) + 15 * (values[j + 2] + values[j + 4]);
    max = Math.max(max, Math.abs(sides - 20 * values[j + 3]));
  }
  // On a node nothing is interpolated, unless the nodes are cell averages.
  const offNode = isAveraged ? 0.5 : Math.abs(position - Math.round(position));
  return (max * offNode) / 2;
}
