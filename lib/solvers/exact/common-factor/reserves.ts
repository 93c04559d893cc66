/**
 * A whole curve from a few reserves. Each reserve that is solved costs a pass over all the inner problems, and often a few
 * new ones, since the kinks in a common value move with it. So a reserve is interpolated wherever that meets the tolerance.
 */
import { type Estimate, UNDERFLOW } from "../../../numerics/estimate.js";
import { countUpTo } from "../../../numerics/search.js";
import { type Ruin, relative } from "./mean.js";
import { bestStencil, type Sample } from "./stencil.js";

/** The stated error is this many times the remainder. That covers a kink for four nodes, and a jump in the curvature for more. */
const SAFETY_FACTOR = 12;

/** Fewer reserves than this are each solved, since interpolation would need about as many. */
const MIN_INTERPOLATED = 12;

/** The share of the tolerance for a reserve from which others may be interpolated. */
const NODE_SHARE = 0.5;

/** A search closes in on one reserve. Nodes are put around it, at relative steps of this many roots of the tolerance. */
const SEARCH_STEP = 0.15;
const SEARCH_NODES = [2, 1, -1];

export interface CurveShape {
  /** ψ is interpolated in the logarithm of the reserve's sum with this amount. */
  unit: number;
  /** Whether ψ has no kinks, so that stencils may be long. */
  isSmooth: boolean;
}

export class ReserveCurve {
  private readonly reserves: number[] = [];
  private readonly samples: Sample[] = [];
  /** A search relies on getting the same value twice. */
  private readonly given = new Map<number, Estimate>();

  constructor(
    private readonly ruin: Ruin,
    private readonly tolerance: number,
    private readonly shape: CurveShape,
  ) {}

  /** At finite reserves in increasing order. */
  at(reserves: Float64Array): Estimate[] {
    const found = new Array<Estimate>(reserves.length);
    const isLong = reserves.length >= MIN_INTERPOLATED;
    const fill = (i: number): void => {
      found[i] = isLong
        ? (this.interpolate(reserves[i]) ?? this.solve(reserves[i], NODE_SHARE))
        : this.solve(reserves[i], 1);
    };
    // The largest comes first, so that the inner solvers' grids reach all the others. Then the spacing is halved in turn.
    const last = reserves.length - 1;
    if (last >= 0) fill(last);
    if (isLong) fill(0);
    for (let stride = isLong ? 2 ** Math.floor(Math.log2(last)) : 1; stride >= 1; stride /= 2)
      for (let i = stride * Math.floor(last / stride); i >= 0; i -= stride) if (!found[i]) fill(i);
    return found;
  }

  /** One finite reserve of a search, whose later ones lie ever closer together. */
  searchAt(reserve: number): Estimate {
    const found =
      this.given.get(reserve) ?? this.interpolate(reserve) ?? this.surround(reserve) ?? this.solve(reserve, NODE_SHARE);
    this.given.set(reserve, found);
    return found;
  }

  private surround(reserve: number): Estimate | undefined {
    const step = SEARCH_STEP * Math.sqrt(this.tolerance) * reserve;
    const solvedNear = (to: number, within: number): number | undefined =>
      this.reserves.find((solved) => Math.abs(solved - to) < within);
    const near = solvedNear(reserve, step);
    if (near === undefined) return undefined;
    for (const steps of SEARCH_NODES) {
      const node = near + Math.sign(reserve - near) * steps * step;
      if (solvedNear(node, step / 2) === undefined) this.solve(node, NODE_SHARE);
    }
    return this.interpolate(reserve);
  }

  private positionOf(reserve: number): number {
    return Math.log1p(reserve / this.shape.unit);
  }

  private solve(reserve: number, share: number): Estimate {
    const found = this.ruin(reserve, relative(share * this.tolerance));
    const position = this.positionOf(reserve);
    const place = countUpTo(this.reserves, reserve);
    if (position !== this.samples[place - 1]?.position && position !== this.samples[place]?.position) {
      this.reserves.splice(place, 0, reserve);
      this.samples.splice(place, 0, { ...found, position });
    }
    return found;
  }

  private interpolate(reserve: number): Estimate | undefined {
    const { samples, tolerance } = this;
    const gap = countUpTo(this.reserves, reserve) - 1;
    if (this.reserves[gap] === reserve) return samples[gap];
    if (gap < 0 || gap === samples.length - 1) return undefined;
    const before = samples[gap];
    const after = samples[gap + 1];
    // Where the nodes themselves miss the tolerance, solving would do no better than they did.
    const reached = Math.min(before.error / before.value, after.error / after.value) || 0;
    const allowed = reached > tolerance && reached < 1 ? reached / NODE_SHARE : tolerance;
    const isEnough = ({ value, error }: Estimate): boolean => error <= allowed * value + 8 * UNDERFLOW;

    const position = this.positionOf(reserve);
    const first = Math.max(Math.min(gap - 1, samples.length - 4), 0);
    const window = this.shape.isSmooth
      ? ([0, samples.length - 1] as const)
      : ([first, Math.min(first + 3, samples.length - 1)] as const);
    const smooth = bestStencil(samples, gap, [window], SAFETY_FACTOR, (before.position + after.position) / 2)?.estimate(
      position,
    );
    if (smooth && isEnough(smooth)) return { ...smooth, value: Math.min(Math.max(smooth.value, 0), 1) };
    // ψ falls with the reserve, so its neighbours bracket it.
    const part = (position - before.position) / (after.position - before.position);
    const drop = before.value - after.value;
    const bracketed = {
      value: before.value - part * drop,
      error: Math.max(part, 1 - part) * Math.abs(drop) + Math.max(before.error, after.error),
    };
    return isEnough(bracketed) ? bracketed : undefined;
  }
}
