/**
 * The shares that minimise Σ weight r^-α, where α is a tail index and r is the level of one ray: the size at which an
 * event along it brings ruin.
 *
 * A level is the minimum of some linear functions of the shares, so the sum is log-convex, and has kinks on which the
 * optimum often lies. This is an interior point method with smoothing: each kink is smoothed, a logarithmic barrier keeps
 * the shares positive, and Newton's method follows the minimum as the width of both shrinks by stages. A step costs the
 * square of each ray's lines, plus the cube of all the lines.
 */
import { Refusal } from "../../../checks/refusal.js";
import { WorkLimit } from "../../../checks/work.js";
import { ruinLevel } from "../../../models/ruin-set.js";
import { choleskySolver } from "../../../numerics/cholesky.js";
import { range } from "../../../numerics/range.js";
import { normalized, sum } from "../../../numerics/sum.js";

export interface RayTerm {
  logWeight: number;
  shape: number;
  lines: number[];
  ratios: number[];
  /** When the event comes, each line's capital is its share times `kept`, plus its entry of `gained`. */
  kept: number;
  gained: readonly number[];
}

/** The width at each stage. Each is a tenth of the last, so Newton's method starts close, until rounding takes over. */
const WIDTHS = range(1, 13).map((power) => 10 ** -power);

/** The range of the smoothing, as a fraction of the level: above rounding, and small enough to keep the problem's shape. */
const MIN_SMOOTHING = 1e-13;
const MAX_SMOOTHING = 0.1;

/** A stage takes a handful of Newton steps, so all of them take about TYPICAL_STEPS. One that takes MAX_STEPS has failed. */
const TYPICAL_STEPS = 100;
const MAX_STEPS = 300;

/** The multiply-adds that one term takes in a step: for each pair of its lines, for each line, and besides. */
const TERM_COST = { perPair: 4, perLine: 200, fixed: 500 };

/** A stage ends when no share would change by more than this fraction of the width, plus about a hundred roundings. */
const STEP_TOLERANCE = 1e-4;
const STEP_NOISE = 1e-14;

/** After this many steps it also ends if the predicted decrease is below this fraction of the width, plus rounding noise. */
const MIN_STEPS_TO_STALL = 30;
const DECREASE_TOLERANCE = 1e-3;
const DECREASE_NOISE = 1e-11;

/** A step goes at most this fraction of the way to a share of 0, where the barrier is infinite. */
const FRACTION_TO_BOUNDARY = 0.95;

/** A step is halved until the slope at its end is uphill by at most this fraction of the downhill slope at its start. */
const MAX_OVERSHOOT = 0.25;

/** A relative change of ten roundings. It ends the halving of a step, and the iteration for a level. */
const MIN_CHANGE = 1e-15;

/** The iteration for a level takes a few steps. This limit only stops rounding from making it cycle. */
const MAX_LEVEL_STEPS = 200;

/** The reserve is 1 and so is the largest ratio, so no level is much above 1. This cuts off a step that overshoots. */
const MAX_LEVEL = 2;

/** `transfer` is below 1. */
export function safestShares(terms: RayTerm[], count: number, transfer: number): number[] {
  const { perPair, perLine, fixed } = TERM_COST;
  const cost =
    count ** 3 / 3 + sum(terms.map(({ lines: { length } }) => perPair * length ** 2 + perLine * length + fixed));
  new WorkLimit("use fewer lines in each shock, or give a horizon", TYPICAL_STEPS).declare(cost, 0);
  let shares = new Array<number>(count).fill(1 / count);
  const levels = terms.map((term) => new SmoothedLevel(term, transfer, shares));
  for (const width of WIDTHS) {
    const parts = partsOf(levels, shares);
    levels.forEach((level, i) => {
      level.setSmoothing(width / parts[i]);
    });
    shares = newtonMinimum((at, withCurvature) => derivativesOf(levels, at, width, withCurvature), shares, width);
  }
  return shares;
}

interface Derivatives {
  gradient: Float64Array;
  hessian: Float64Array;
}

/** Newton's method on the simplex. Near the minimum, values differ by less than rounding, so the line search uses slopes. */
function newtonMinimum(
  slopes: (shares: number[], withCurvature: boolean) => Derivatives,
  start: number[],
  width: number,
): number[] {
  let shares = start;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { gradient, hessian } = slopes(shares, true);
    // The largest share makes up the sum, and the others move freely.
    const count = shares.length;
    const last = shares.indexOf(Math.max(...shares));
    const reduced = hessian.map((entry, at) => {
      const i = Math.floor(at / count);
      const j = at % count;
      if (i === last || j === last) return Number(i === j);
      return entry - hessian[i * count + last] - (hessian[last * count + j] - hessian[last * count + last]);
    });
    const step = choleskySolver(reduced, count)(gradient.map((slope) => gradient[last] - slope));
    step[last] = -sum(step);
    const slopeAlong = (slope: Float64Array): number => sum(step.map((move, i) => move * (slope[i] - slope[last])));
    const descent = -slopeAlong(gradient);
    // Where many splits are equally good, only the barrier chooses among them, and rounding hides its gradient.
    const isStalled = steps >= MIN_STEPS_TO_STALL && descent < DECREASE_TOLERANCE * width + DECREASE_NOISE;
    if (isStalled || step.every((move, i) => Math.abs(move) <= (STEP_TOLERANCE * width + STEP_NOISE) * shares[i]))
      return shares;
    let length = Math.min(
      1,
      ...shares.map((share, i) => (step[i] < 0 ? (-FRACTION_TO_BOUNDARY * share) / step[i] : 1)),
    );
    const moved = (): number[] => shares.map((share, i) => share + length * step[i]);
    while (length > MIN_CHANGE && !(slopeAlong(slopes(moved(), false).gradient) <= MAX_OVERSHOOT * descent))
      length /= 2;
    shares = moved();
  }
  throw new Refusal(
    `the search for the best shares did not converge in ${MAX_STEPS} steps; try fewer lines or less extreme parameters`,
  );
}

/** Each term as a fraction of the sum. */
function partsOf(levels: SmoothedLevel[], shares: number[]): number[] {
  const logs = levels.map((level) => level.term.logWeight - level.term.shape * Math.log(level.solve(shares)));
  const top = logs.reduce((max, log) => Math.max(max, log));
  return normalized(logs.map((log) => Math.exp(log - top)));
}

/** The derivatives of ln Σ weight r^-α - width Σ ln share. */
function derivativesOf(levels: SmoothedLevel[], shares: number[], width: number, withCurvature: boolean): Derivatives {
  const count = shares.length;
  const parts = partsOf(levels, shares);
  const gradient = new Float64Array(count);
  const hessian = new Float64Array(withCurvature ? count * count : 0);
  levels.forEach((level, i) => {
    level.addTo({ gradient, hessian }, parts[i]);
  });
  for (let i = 0; i < count && withCurvature; i++) {
    for (let j = 0; j < count; j++) hessian[i * count + j] -= gradient[i] * gradient[j];
    hessian[i * count + i] += width / shares[i] ** 2;
  }
  return { gradient: gradient.map((slope, i) => slope - width / shares[i]), hessian };
}

/**
 * The level r that solves (1 - β) Σ deficit = β (1 - r Σ ratios), for the transfer β. A line's deficit is x₊, with
 * x = r ratio - capital, and is smoothed into the hyperbola (x + √(x² + smoothing²)) / 2. That lies a little above x₊, and
 * the right side is raised to allow for it.
 */
class SmoothedLevel {
  private level: number;
  private smoothing: number;
  private readonly total: number;
  /** The slope and the curvature of each deficit, and the slope of the equation in r. */
  private readonly slopes: number[] = [];
  private readonly curvatures: number[] = [];
  private derivative = 1;

  constructor(
    readonly term: RayTerm,
    private readonly transfer: number,
    shares: number[],
  ) {
    const capital = shares.map((share, i) => term.kept * share + term.gained[i]);
    this.level = ruinLevel(capital, term.lines, term.ratios, transfer);
    this.smoothing = this.level * MIN_SMOOTHING;
    this.total = sum(term.ratios);
  }

  /** Smooths as far as changes this term by `relativeChange`. So slight kinks get wide smoothing, and Newton's method sees them. */
  setSmoothing(relativeChange: number): void {
    const { transfer, term } = this;
    const sensitivity = (term.shape * (1 - transfer)) / (transfer * this.total + 1 - transfer);
    this.smoothing =
      (this.level / term.lines.length) * Math.max(Math.min(relativeChange / sensitivity, MAX_SMOOTHING), MIN_SMOOTHING);
  }

  /** The equation is convex and increasing, so Newton's method is safe from any start. */
  solve(shares: number[]): number {
    const { transfer, smoothing, slopes, curvatures } = this;
    const { lines, ratios, kept, gained } = this.term;
    for (
      let steps = 0, change = Infinity;
      steps < MAX_LEVEL_STEPS && Math.abs(change) > MIN_CHANGE * this.level;
      steps++
    ) {
      let residual = transfer * (this.level * this.total - 1) - (1 - transfer) * smoothing * lines.length;
      this.derivative = transfer * this.total;
      for (let i = 0; i < lines.length; i++) {
        const x = this.level * ratios[i] - kept * shares[lines[i]] - gained[lines[i]];
        const root = Math.sqrt(x * x + smoothing * smoothing);
        const deficit = x > 0 ? (x + root) / 2 : (smoothing * smoothing) / (2 * (root - x));
        slopes[i] = ((1 - transfer) * deficit) / root;
        curvatures[i] = ((1 - transfer) * smoothing * smoothing) / (2 * root * root * root);
        residual += (1 - transfer) * deficit;
        this.derivative += slopes[i] * ratios[i];
      }
      change = residual / this.derivative;
      this.level = Math.min(this.level - change, MAX_LEVEL);
    }
    return this.level;
  }

  /** Adds `part` times the derivatives of r^-α in the shares, divided by r^-α. */
  addTo({ gradient, hessian }: Derivatives, part: number): void {
    const { level, slopes, curvatures, derivative } = this;
    const { lines, ratios, shape, kept } = this.term;
    const factor = (part * shape * kept) / level;
    const levelGradient = slopes.map((slope) => slope / derivative);
    for (let i = 0; i < lines.length; i++) gradient[lines[i]] -= factor * levelGradient[i];
    if (hessian.length === 0) return;
    // The line with the largest curvature is taken apart, since its huge terms would cancel when it is the only one to fail.
    const sharpest = curvatures.indexOf(Math.max(...curvatures));
    const own = levelGradient.map((each, i) => ratios[sharpest] * each - Number(i === sharpest));
    const others = curvatures.map((curvature, i) => (i === sharpest ? 0 : curvature / derivative));
    const both = (shape + 1) / level + sum(others.map((curvature, i) => curvature * ratios[i] ** 2));
    for (let i = 0; i < lines.length; i++) {
      const row = lines[i] * gradient.length;
      for (let j = 0; j < lines.length; j++) {
        const mixed = others[i] * ratios[i] * levelGradient[j] + others[j] * ratios[j] * levelGradient[i];
        const kink = (curvatures[sharpest] / derivative) * own[i] * own[j] + (i === j ? others[i] : 0) - mixed;
        hessian[row + lines[j]] += factor * kept * (both * levelGradient[i] * levelGradient[j] + kink);
      }
    }
  }
}
