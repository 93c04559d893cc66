/**
 * From solutions on grids to values with an error, at any reserves.
 *
 * A pass solves the problem on grids that reach one reserve, halving the step each time, and extrapolates to a step of 0
 * (richardson.ts). A pass is tuned to its own reserve. A much smaller reserve, which it resolves too coarsely or loses in
 * rounding errors, gets a pass of its own. So a curve costs a few passes, and each value keeps its relative accuracy.
 */
import { TooLarge } from "../../../checks/refusal.js";
import { type Curve, type Estimate, flatCurve, UNDERFLOW } from "../../../numerics/estimate.js";
import { isAtMost } from "../../../numerics/ties.js";
import { interpolate, interpolationError, type Nodes, PADDING } from "./nodes.js";
import { extrapolate, gridsUsed } from "./richardson.js";

/** The first grid of a pass has at least this many cells. With fewer, its error is not yet a series in the step. */
export const FIRST_CELLS = 32;

/** The largest grid, which takes about a second, and about the most cells in all the grids for one call. */
export const MAX_GRID_CELLS = 2 ** 19;
const CELL_BUDGET = 2 ** 22;

/** A grid of up to this many cells costs next to nothing, so it is always tried. */
const CHEAP_CELLS = 2 ** 12;

/** A tighter tolerance is lost in the rounding of the transforms. */
const MIN_TOLERANCE = 1e-10;

/** A pass is refined for a smaller reserve too, if the grid for that reserve would be at most this many times shorter. */
const MAX_SHARED_RATIO = 4;

/** The passes that are kept for later calls, such as those of a search for a reserve. */
const KEPT_PASSES = 6;

/** When a reserve is less than `CREEP` times the end of a pass, the next pass reaches `ROOM` times as far as that reserve. */
const CREEP = 1.5;
const ROOM = 1.3;

/** Interpolation and extrapolation magnify the noise of the nodes by up to this factor. */
const NOISE_FACTOR = 3;

/** An error within this many times the noise is taken to be noise, which no finer grid removes. */
const NOISE_MARGIN = 30;

/** A result is refused if its error is above this fraction of it, unless it is so small that it may as well be 0. */
const MAX_RELATIVE_ERROR = 0.1;
const NEGLIGIBLE_ERROR = 1e-100;

/** A probability with no reliable digit is still given, with a bound as its error, if that bound is below this. */
const MAX_BARE_BOUND = 1e-15;

/** Beside a kink, a finer grid lowers the error by less than `gain`. A term of a mean then settles for `excess` times the tolerance. */
const CRAWL = { gain: 6, excess: 10 };

/** A negligible value is taken to be below this many times its value on the grids. */
const SAFETY_OF_BOUND = 4;

/** `unit`, halved until `span` has at least `minCells` cells. */
export function firstStep(span: number, unit: number, minCells = FIRST_CELLS): number {
  let step = unit;
  while (!isAtMost(minCells * step, span)) step /= 2;
  return step;
}

export interface GridPlan {
  /** The cells in the first grid. Each level doubles them. */
  cells: number;
  /** The claims lie on the first grid, so its nodes have no error but rounding. */
  isExact?: boolean;
  solve(level: number): Nodes;
  /** Where a grid costs more than a few transforms of its cells: the cells of such a simple grid that would take as long. */
  work?(level: number): number;
}

export interface GridProblem {
  /** How far past the reserve the grid has to reach. */
  overhang: number;
  /** With atoms in the claims' distribution, errors fall less regularly. */
  hasAtoms: boolean;
  /** The values have no unit, so a tiny one is worth giving even without a reliable digit. */
  isProbability?: boolean;
  /** The value is one term of a mean, so a few that converge slowly may stop short of the tolerance. */
  isOneOfMany?: boolean;
  /** An absolute error up to this meets any tolerance. */
  negligible?: number;
  /** Multiplies the limits on the size of a grid and on all the grids for one call. */
  patience?: number;
  /** The grids for reserves up to `top`. */
  plan(top: number): GridPlan;
  /** A part of the answer that the nodes leave out, since it is known exactly and not smooth. */
  known?(reserve: number): number;
}

interface GridEstimate extends Estimate {
  /** The part of the error that comes from rounding and aliasing. */
  noise: number;
}

const UNKNOWN: GridEstimate = { value: 0, error: Infinity, noise: 0 };

const isMostlyNoise = ({ error, noise }: GridEstimate): boolean => error < NOISE_MARGIN * noise;

export class GridExtrapolation {
  private passes: Pass[] = [];
  private cellsSpent = 0;
  private readonly tolerance: number;
  private readonly patience: number;

  constructor(
    private readonly problem: GridProblem,
    tolerance: number,
  ) {
    this.tolerance = Math.max(tolerance, MIN_TOLERANCE);
    this.patience = problem.patience ?? 1;
  }

  /** The values at finite `reserves`, given in increasing order. */
  at(reserves: Float64Array): Curve {
    const curve = flatCurve(reserves.length);
    this.cellsSpent = 0;
    for (let i = reserves.length - 1; i >= 0; i--) {
      const { value, error } = this.estimate(reserves[i]);
      curve.value[i] = value;
      curve.error[i] = error;
    }
    return curve;
  }

  /** Whether a pass that has been solved already is tuned to about this reserve, so that it costs little more. */
  reaches(reserve: number): boolean {
    return this.passNear(reserve) !== undefined;
  }

  private passNear(reserve: number): Pass | undefined {
    const { overhang } = this.problem;
    return this.passes.find(({ top }) => reserve <= top && MAX_SHARED_RATIO * (reserve + overhang) >= top + overhang);
  }

  private meetsTolerance({ value, error }: Estimate): boolean {
    return error <= this.tolerance * value + 2 * UNDERFLOW + (this.problem.negligible ?? 0);
  }

  /** Tries the passes as they are, then refines one that ends nearby, and last starts one for this reserve. */
  private estimate(reserve: number): Estimate {
    let best = UNKNOWN;
    const take = (reading: GridEstimate): boolean => {
      if (reading.error < best.error) best = reading;
      return this.meetsTolerance(best);
    };
    for (const pass of this.passes) if (reserve <= pass.top && take(pass.read(reserve))) return best;
    const near = this.passNear(reserve);
    if (near && take(this.refine(near, reserve))) return best;
    const isWorthOwn =
      !near || (reserve < near.top && (near.plan.isExact || near.isNoisyAt(reserve) || best.error === Infinity));
    if (isWorthOwn && (this.cellsSpent < this.patience * CELL_BUDGET || best.error === Infinity)) {
      // A search that has just passed the end of a pass is likely to go a little further still.
      const isCreeping =
        !near && this.passes.some(({ top, plan }) => !plan.isExact && reserve > top && reserve < CREEP * top);
      for (const top of isCreeping ? [ROOM * reserve, reserve] : [reserve]) {
        const own = new Pass(this.problem, top);
        this.passes = [own, ...this.passes].slice(0, KEPT_PASSES);
        // Far in a tail, a pass that is tuned to a larger reserve may lose this one in rounding.
        if (take(this.refine(own, reserve)) || !(own.isNoisyAt(reserve) || best.error === Infinity)) break;
      }
    }
    if (this.meetsTolerance(best) || best.error < MAX_RELATIVE_ERROR * best.value || best.error < NEGLIGIBLE_ERROR)
      return best;
    const bound = Math.min(...this.passes.map((pass) => pass.upperBound(reserve)));
    if (this.problem.isProbability && bound < MAX_BARE_BOUND)
      return { value: Math.min(best.value, bound), error: bound };
    throw new TooLarge(
      `this is too large to compute exactly: at reserve ${reserve}, a grid at the limit of its size ` +
        "gives no reliable digit; use a smaller reserve or a shorter horizon",
    );
  }

  private refine(pass: Pass, reserve: number): GridEstimate {
    for (let before = Infinity; ; ) {
      const reading = pass.read(reserve);
      const allowed = Math.min(CRAWL.excess * this.tolerance, MAX_RELATIVE_ERROR) * reading.value;
      const isCrawling = reading.error > before / CRAWL.gain && reading.error < allowed;
      if (isCrawling && this.problem.isOneOfMany) return reading;
      before = reading.error;
      const cells = pass.plan.work?.(pass.levels.length) ?? pass.plan.cells * 2 ** pass.levels.length;
      // A coarse grid is tilted so steeply that the rounding in its padding hides the reserve, which a finer grid mends.
      const isNoise =
        cells > CHEAP_CELLS && isMostlyNoise(reading) && reading.noise > (this.tolerance * reading.value) / 4;
      const isSpent = this.cellsSpent > this.patience * CELL_BUDGET && cells > CHEAP_CELLS;
      const isLast = pass.plan.isExact
        ? pass.levels.length > 0
        : cells > this.patience * MAX_GRID_CELLS + 2 * PADDING || isSpent;
      if (this.meetsTolerance(reading) || isNoise || isLast) return reading;
      this.cellsSpent += cells;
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

  /** Whether noise limits the accuracy here, and clearly more than at the reserve that the pass is tuned to. */
  isNoisyAt(reserve: number): boolean {
    const here = this.read(reserve);
    const atTop = this.read(this.top);
    return isMostlyNoise(here) && !(here.noise / here.value <= (4 * atTop.noise) / atTop.value);
  }

  /** The grids spread the claims, which makes a rare ruin more likely. So the two finest bound a value that is all but 0. */
  upperBound(reserve: number): number {
    if (reserve > this.top || !this.levels.at(-3)?.resolves(reserve)) return Infinity;
    const known = this.problem.known?.(reserve) ?? 0;
    const sizes = this.levels
      .slice(-2)
      .map(
        (nodes) =>
          Math.abs(known + interpolate(nodes, reserve)) +
          interpolationError(nodes, reserve) +
          nodes.noise((reserve - nodes.origin) / nodes.step) +
          (nodes.blur?.(reserve) ?? 0),
      );
    return SAFETY_OF_BOUND * Math.max(...sizes) || Infinity;
  }

  read(reserve: number): GridEstimate {
    const { levels } = this;
    // Extrapolation needs three grids.
    const coarsest = levels.at(this.plan.isExact ? -1 : -3);
    if (!coarsest?.resolves(reserve)) return UNKNOWN;
    const finest = levels[levels.length - 1];
    const known = this.problem.known?.(reserve) ?? 0;
    const last = known + interpolate(finest, reserve);
    const noise = NOISE_FACTOR * finest.noise((reserve - finest.origin) / finest.step) + UNDERFLOW;
    const local = noise + interpolationError(finest, reserve) + (finest.blur?.(reserve) ?? 0);
    if (!(local < Infinity)) return UNKNOWN;
    if (this.plan.isExact || Math.abs(last) < noise)
      return { value: Math.max(last, 0), error: local + (this.plan.isExact ? 0 : noise), noise };

    const bound = this.problem.negligible ? this.upperBound(reserve) : Infinity;
    if (bound < (this.problem.negligible ?? 0)) return { value: Math.max(last, 0), error: bound, noise };

    // Far in a light tail the grid's error is a factor, so the logarithms are what is extrapolated.
    const { hasAtoms } = this.problem;
    const logs = levels.slice(-gridsUsed(hasAtoms)).map((nodes) => Math.log(known + interpolate(nodes, reserve)));
    const log = extrapolate(logs, hasAtoms);
    const value = Math.exp(log.value);
    return log.error < 1 ? { value, error: value * Math.expm1(log.error) + local, noise } : UNKNOWN;
  }
}
