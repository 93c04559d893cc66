/**
 * The shares that minimise Σ weight r^-α, where each r is the level at which one ray is ruin.
 *
 * A level is the least of some linear functions of the shares, so the sum is log-convex, with kinks on which the
 * optimum often sits. Each kink is rounded off, over a width that shrinks by stages, and Newton's method follows the
 * minimum down. A logarithmic barrier keeps the shares positive. A step costs the square of each ray's lines, plus the
 * cube of all the lines.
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
  /** The ray meets the shares times `kept`, plus `gained` on each line. */
  kept: number;
  gained: readonly number[];
}

const WIDTHS = range(1, 13).map((power) => 10 ** -power);
const MIN_BLUR = 1e-13;
const MAX_STEPS = 300;
const PATIENCE = 30;
const TYPICAL_STEPS = 100;

/** `transfer` is below 1. */
export function safestShares(terms: RayTerm[], count: number, transfer: number): number[] {
  const cost = count ** 3 / 3 + sum(terms.map(({ lines: { length } }) => 4 * length ** 2 + 200 * length + 500));
  new WorkLimit("use fewer lines in each shock, or give a horizon", TYPICAL_STEPS).declare(cost, 0);
  let shares = new Array<number>(count).fill(1 / count);
  const levels = terms.map((term) => new RoundedLevel(term, transfer, shares));
  for (const width of WIDTHS) {
    const parts = partsOf(levels, shares);
    levels.forEach((level, i) => {
      level.round(width / parts[i]);
    });
    shares = descend((at, withCurvature) => slopesOf(levels, at, width, withCurvature), shares, width);
  }
  return shares;
}

interface Slopes {
  gradient: Float64Array;
  hessian: Float64Array;
}

/** Newton's method on the simplex. Values are too flat to compare near the end, so steps are judged by the slope. */
function descend(
  slopes: (shares: number[], withCurvature: boolean) => Slopes,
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
    // Where many splits are equally good, rounding hides the barrier's pull along them.
    const isStalled = steps >= PATIENCE && descent < 1e-3 * width + 1e-11;
    if (isStalled || step.every((move, i) => Math.abs(move) <= (1e-4 * width + 1e-14) * shares[i])) return shares;
    let length = Math.min(1, ...shares.map((share, i) => (step[i] < 0 ? (-0.95 * share) / step[i] : 1)));
    const moved = (): number[] => shares.map((share, i) => share + length * step[i]);
    while (length > 1e-15 && !(slopeAlong(slopes(moved(), false).gradient) <= descent / 4)) length /= 2;
    shares = moved();
  }
  throw new Refusal(`the search for the best shares did not settle in ${MAX_STEPS} steps at these parameters`);
}

/** Each term's part of the sum. */
function partsOf(levels: RoundedLevel[], shares: number[]): number[] {
  const logs = levels.map((level) => level.term.logWeight - level.term.shape * Math.log(level.solve(shares)));
  const top = logs.reduce((max, log) => Math.max(max, log));
  return normalized(logs.map((log) => Math.exp(log - top)));
}

/** The derivatives of ln Σ weight r^-α - width Σ ln share. */
function slopesOf(levels: RoundedLevel[], shares: number[], width: number, withCurvature: boolean): Slopes {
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
 * The r with (1 - β) Σ deficit = β (1 - r Σ ratios), where each deficit is (r ratio - share)₊, rounded into a hyperbola.
 * The hyperbolas lie a little above 0, and the right side is raised to allow for that.
 */
class RoundedLevel {
  private level: number;
  private blur: number;
  private readonly total: number;
  /** The slope and the curvature of each deficit, and the slope of the equation in r. */
  private readonly slopes: number[] = [];
  private readonly bends: number[] = [];
  private steepness = 1;

  constructor(
    readonly term: RayTerm,
    private readonly transfer: number,
    shares: number[],
  ) {
    const met = shares.map((share, i) => term.kept * share + term.gained[i]);
    this.level = ruinLevel(met, term.lines, term.ratios, transfer);
    this.blur = this.level * MIN_BLUR;
    this.total = sum(term.ratios);
  }

  /** Blurs the kinks by as much as changes this term by a relative `slack`. Newton's method must see the weak ones too. */
  round(slack: number): void {
    const { transfer, term } = this;
    const strength = (term.shape * (1 - transfer)) / (transfer * this.total + 1 - transfer);
    this.blur = (this.level / term.lines.length) * Math.max(Math.min(slack / strength, 0.1), MIN_BLUR);
  }

  /** The equation is convex and rising, so Newton's method is safe from any start. */
  solve(shares: number[]): number {
    const { transfer, blur, slopes, bends } = this;
    const { lines, ratios, kept, gained } = this.term;
    for (let steps = 0, change = Infinity; steps < 200 && Math.abs(change) > 1e-15 * this.level; steps++) {
      let gap = transfer * (this.level * this.total - 1) - (1 - transfer) * blur * lines.length;
      this.steepness = transfer * this.total;
      for (let i = 0; i < lines.length; i++) {
        const x = this.level * ratios[i] - kept * shares[lines[i]] - gained[lines[i]];
        const root = Math.sqrt(x * x + blur * blur);
        const deficit = x > 0 ? (x + root) / 2 : (blur * blur) / (2 * (root - x));
        slopes[i] = ((1 - transfer) * deficit) / root;
        bends[i] = ((1 - transfer) * blur * blur) / (2 * root * root * root);
        gap += (1 - transfer) * deficit;
        this.steepness += slopes[i] * ratios[i];
      }
      change = gap / this.steepness;
      // From far to the left a step overshoots, and no level passes 2: the reserve is 1, and the largest ratio is too.
      this.level = Math.min(this.level - change, 2);
    }
    return this.level;
  }

  /** Adds `part` times the derivatives of r^-α, over its value. */
  addTo({ gradient, hessian }: Slopes, part: number): void {
    const { level, slopes, bends, steepness } = this;
    const { lines, ratios, shape, kept } = this.term;
    const pull = (part * shape * kept) / level;
    const rise = slopes.map((slope) => slope / steepness);
    for (let i = 0; i < lines.length; i++) gradient[lines[i]] -= pull * rise[i];
    if (hessian.length === 0) return;
    // Seen from the line with the sharpest bend, nothing large cancels where that line fails alone.
    const sharpest = bends.indexOf(Math.max(...bends));
    const own = rise.map((each, i) => ratios[sharpest] * each - Number(i === sharpest));
    const others = bends.map((bend, i) => (i === sharpest ? 0 : bend / steepness));
    const both = (shape + 1) / level + sum(others.map((bend, i) => bend * ratios[i] ** 2));
    for (let i = 0; i < lines.length; i++) {
      const row = lines[i] * gradient.length;
      for (let j = 0; j < lines.length; j++) {
        const mixed = others[i] * ratios[i] * rise[j] + others[j] * ratios[j] * rise[i];
        const kink = (bends[sharpest] / steepness) * own[i] * own[j] + (i === j ? others[i] : 0) - mixed;
        hessian[row + lines[j]] += pull * kept * (both * rise[i] * rise[j] + kink);
      }
    }
  }
}
