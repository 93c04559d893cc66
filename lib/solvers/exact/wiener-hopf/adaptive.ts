/**
 * Chooses the mesh for the Wiener-Hopf equation, and says how far off the result may be.
 *
 * The cells double in width from 0, so a reserve of a million claims takes few more than one of ten. A cell is cut while the last
 * terms of its series are large beside ψ there. The error is the distance from a second solution, which has two terms fewer in
 * each cell and ends one cell sooner. While it is too large, the cells are held to a stricter standard.
 */
import { TooLarge } from "../../../checks/refusal.js";
import type { WorkLimit } from "../../../checks/work.js";
import { type Curve, flatCurve, ROUNDING, SMALLEST, UNDERFLOW } from "../../../numerics/estimate.js";
import { countUpTo } from "../../../numerics/search.js";
import { TIE_TOLERANCE } from "../../../numerics/ties.js";
import { type Approximation, approximationOf, knownPart } from "./approximation.js";
import { type Jumps, jumpsOf } from "./atomic-steps.js";
import type { BlockVector } from "./blocks.js";
import { Galerkin, isWide } from "./galerkin.js";
import { type Kink, kinksOf } from "./kinks.js";
import { seriesAt, sizeFrom } from "./legendre.js";
import { chanceToLeap, type MoneyWalk } from "./steps.js";

/** The terms in a cell for a tolerance, by the tightest that each number suits. */
const TERMS = [
  { tolerance: 1e-3, terms: 6 },
  { tolerance: 2e-6, terms: 8 },
  { tolerance: 0, terms: 12 },
];

/** The second solution has this many terms fewer. One would not do, since a symmetric kink has only every other term. */
const SPARE_TERMS = 2;

/** The stated error is this many times the distance between the two solutions. Beside a kink, the terms fall slowly. */
const SAFETY_FACTOR = 3;

/** Two solutions can agree by accident, so no error is stated as less than this share of the tolerance. */
const MIN_ERROR_SHARE = 0.05;

/** A tighter tolerance is lost in the rounding of the blocks. */
const MIN_TOLERANCE = 1e-10;

/** The relative error that rounding and quadrature leave in the mean premium and the mean claim, as the equations hold them. */
const MEAN_ERROR = 256 * ROUNDING;

/** In a cell that is not wide, each step that it takes to cross it adds this relative error. */
const STEP_ERROR = 8 * ROUNDING;

/** The mesh reaches this many times past the largest reserve, which is four cells. */
const OVERHANG = 16;

/** A wide cell damps an error that comes from above it by e^(-width / reach), but its polynomial may allow no more than this. */
const DAMPING_PER_CELL = 0.03;

/** A cell with no reserve in it matters only through averages, so at first it may be this many times rougher. */
const FIRST_SLACK = 300;

/** When the error is too large and no cell is too rough, the standard is tightened by this factor, down to the limit. */
const TIGHTENING = 4;
const MIN_SLACK = 1e-4;

/** Nor is it tightened below this relative size of the last terms, which would chase rounding errors. */
const MIN_ROUGHNESS = 1e-12;

/** A cell's own terms may use this share of the tolerance, and the end of the mesh this share of that. */
const MARGIN = 0.6;
const END_SHARE = 0.25;

/** Where ψ is steep, its value just before a claim is far larger, and must be resolved until it is down to this many times ψ. */
const STEEP = 30;

/** When any cell is cut, so are those that are this fraction as rough as allowed, which saves rounds. */
const NEARLY_ROUGH = 0.4;

/** The first mesh has up to this many strong kinks as edges, and a cut adds at most this many. */
const FIRST_KINKS = 8;
const KINKS_PER_CUT = 3;

/** A kink is worth a cut if it is at least this fraction as strong as the cell is rough, and as the strongest in the cell. */
const MIN_KINK_SHARE = 0.02;

/** No cell is narrower than this fraction of its position, or of the smallest typical amount. */
const MIN_WIDTH = 1e-9;

/** The mesh is extended as if the effect of its end fell at least like this power. */
const MIN_END_POWER = 0.25;

/** The mesh ends below this, so that the products of its widths are finite. */
const MAX_END = 1e153;

/** The most numbers in the blocks of one solution: 400 MB. */
const MAX_NUMBERS = 5e7;

export interface MeshAccuracy {
  tolerance: number;
  /** A probability below this needs no relative accuracy. */
  negligible: number;
  /** The multiply-adds that the refinement may take in all. */
  budget: number;
  /** A limit that is shared with other problems. */
  work?: WorkLimit;
}

/** The effect of the mesh's end falls like about this power of it. Only the heaviest tails make it less than 2. */
function endPower({ walk }: MoneyWalk): number {
  const ofClaims = Math.min(...walk.classes.map(({ claim }) => claim.tailIndex));
  const ofWaits = Math.min(...walk.states.map(({ wait }) => wait.tailIndex));
  return Math.min(Math.max(ofClaims - Math.min(ofWaits, 1) + Math.max(ofWaits - 1, 0), MIN_END_POWER), 2);
}

function lastTerms(series: Float64Array): number {
  return sizeFrom(series, series.length - SPARE_TERMS);
}

function galerkinFor(money: MoneyWalk, tolerance: number): Galerkin {
  return new Galerkin(money, (TERMS.find((each) => tolerance >= each.tolerance) as (typeof TERMS)[0]).terms);
}

/** `edges`, and then cells that double in width, until they overhang `top`. */
function doubledPast(top: number, { finest, reach }: MoneyWalk, edges?: readonly number[]): number[] {
  // Powers of 2 make many pairs of cells alike, so that they share their blocks.
  const result = edges ? [...edges] : [0, 2 ** Math.floor(Math.log2(finest))];
  const end = Math.min(OVERHANG * (top + reach), MAX_END);
  for (let last = result[result.length - 1]; last < end; last *= 2) result.push(2 * last);
  return result;
}

/** The multiply-adds of the first solution, for a reserve of ordinary size. */
export function firstCost(money: MoneyWalk, tolerance: number): number {
  return galerkinFor(money, tolerance).costOn(doubledPast(OVERHANG * money.reach, money)).operations;
}

/** ψ at finite reserves in increasing order, to a tolerance near that of `accuracy`. The mesh is kept from call to call. */
export function adaptiveCurve(
  money: MoneyWalk,
  accuracy: MeshAccuracy,
): (reserves: Float64Array, tolerance: number) => Curve {
  const mesh = new AdaptiveMesh(money, accuracy);
  return (reserves, tolerance) => mesh.at(reserves, Math.max(tolerance, MIN_TOLERANCE));
}

class AdaptiveMesh {
  private readonly galerkin: Galerkin;
  private readonly kinks: Kink[];
  private readonly jumps: Jumps;
  private readonly leaps = new Map<number, number>();
  private edges: number[] = [0];
  private fine!: Approximation;
  private coarse: Approximation | undefined;
  private slack = FIRST_SLACK;
  private spent = 0;

  constructor(
    private readonly money: MoneyWalk,
    private readonly accuracy: MeshAccuracy,
  ) {
    this.galerkin = galerkinFor(money, accuracy.tolerance);
    this.jumps = jumpsOf(money);
    this.kinks = kinksOf(money, Math.max(accuracy.tolerance, MIN_TOLERANCE));
  }

  at(reserves: Float64Array, tolerance: number): Curve {
    const top = reserves[reserves.length - 1];
    const wanted = this.edges.length > 1 ? doubledPast(top, this.money, this.edges) : this.firstEdges(top);
    if (wanted.length > this.edges.length && !this.solveOn(wanted, this.accuracy.budget))
      throw new TooLarge(
        `this is too large to compute exactly: a reserve of ${top} takes a mesh of ${wanted.length} cells for each state; use a smaller reserve or fewer states`,
      );
    for (;;) {
      const edges = this.refined(reserves, tolerance);
      const isRough = edges.length > this.edges.length;
      if (isRough && this.solveOn(edges, this.accuracy.budget - this.spent)) continue;
      const curve = this.read(reserves);
      const isMet = curve.error.every((error, i) => error <= tolerance * (curve.value[i] + this.floor) + 2 * UNDERFLOW);
      if (!isMet && !isRough && this.slack > Math.max(MIN_SLACK, MIN_ROUGHNESS / tolerance)) {
        this.slack /= TIGHTENING;
        continue;
      }
      return this.withUnseenErrors(curve, reserves, tolerance);
    }
  }

  private get floor(): number {
    return Math.max(this.accuracy.negligible, SMALLEST);
  }

  private costOf(edges: readonly number[]): number {
    const { operations, numbers } = this.galerkin.costOn(edges);
    return numbers > MAX_NUMBERS ? Infinity : operations;
  }

  /** Moves to a new mesh, unless that costs more than `budget`. */
  private solveOn(edges: number[], budget: number): boolean {
    const cost = this.costOf(edges);
    if (cost > budget) return false;
    this.accuracy.work?.declare(cost, 0);
    this.spent += cost;
    this.edges = edges;
    this.fine = approximationOf(this.money, this.galerkin.solve(edges, this.galerkin.size));
    this.coarse = undefined;
    return true;
  }

  private firstEdges(top: number): number[] {
    const edges = doubledPast(top, this.money);
    const end = edges[edges.length - 1];
    const minStrength = Math.sqrt(this.accuracy.tolerance);
    const kinks = this.kinks.filter(({ at, strength }) => at < end / 4 && strength > minStrength).slice(0, FIRST_KINKS);
    const isClear = (edge: number): boolean => kinks.every(({ at }) => Math.abs(edge - at) > edge / 8);
    return [...edges.filter(isClear), ...kinks.map(({ at }) => at)].sort((a, b) => a - b);
  }

  private cellOf(reserve: number): number {
    // A reserve that is tied with an edge is in the cell above, since ψ is continuous from the right.
    return countUpTo(this.edges, reserve * (1 + TIE_TOLERANCE)) - 1;
  }

  private valueIn(series: BlockVector, cell: number, reserve: number): number {
    return seriesAt(series[cell], (reserve - this.edges[cell]) / (this.edges[cell + 1] - this.edges[cell]));
  }

  /** How much of an error in ψ at the start of `cell` is felt at the reserve `top`, which lies below it. */
  private influence(cell: number, top: number): number {
    const { walk, reach } = this.money;
    const distance = this.edges[cell] - top;
    if (!(distance > reach)) return 1;
    const rounded = 2 ** Math.floor(Math.log2(distance));
    const leap = this.leaps.get(rounded) ?? chanceToLeap(walk, rounded);
    this.leaps.set(rounded, leap);
    let damping = 1;
    for (let i = this.cellOf(top) + 1; i < cell; i++)
      if (isWide(this.edges, i, reach))
        damping *= Math.max(Math.exp((this.edges[i] - this.edges[i + 1]) / reach), DAMPING_PER_CELL);
    return Math.min(damping + leap, 1);
  }

  /** What ending the mesh may take from ψ at `top`. */
  private truncation(top: number): number {
    const last = this.edges.length - 2;
    return Math.max(...this.fine.ruin.map((series) => sizeFrom(series[last], 0))) * this.influence(last + 1, top);
  }

  /** ψ at the reserve. A cell that is too wide gives no value, but only a bound on it. */
  private levelAt(reserve: number): number {
    const { ruin } = this.fine.start;
    const cell = this.cellOf(reserve);
    return Math.max(this.valueIn(ruin, cell, reserve), lastTerms(ruin[cell]), this.floor);
  }

  /** For each cell, its last terms beside ψ, and how many times that is more than `allowed`. */
  private roughness(reserves: Float64Array, allowed: number): { size: number; excess: number }[] {
    const { edges, money } = this;
    const { ruin, smooth, beforeClaim, start } = this.fine;
    const top = reserves[reserves.length - 1];
    const atTop = this.levelAt(top);
    const lastReserves = new Map(Array.from(reserves, (reserve) => [this.cellOf(reserve), reserve]));
    return start.smooth.map((series, cell) => {
      const level = Math.max(...ruin.map((cells) => seriesAt(cells[cell], 1)), atTop);
      const inStates = smooth.map((cells) => lastTerms(cells[cell]) / level);
      const inSteps = beforeClaim.map((cells) => {
        const own = Math.max(seriesAt(cells[cell], 1), atTop);
        const share = Math.max(money.premiumAtom, edges[cell] > top ? Math.min(own / (STEEP * atTop), 1) : 0);
        return (share * lastTerms(cells[cell])) / own;
      });
      const felt = Math.max(...inStates, ...inSteps) * this.influence(cell, top);
      const weight = Math.min((edges[cell + 1] - edges[cell]) / money.finest, 1) / this.slack;
      const reserve = lastReserves.get(cell);
      const own = reserve === undefined ? 0 : lastTerms(series) / Math.max(this.levelAt(reserve), atTop);
      return { size: Math.max(felt, own), excess: Math.max(felt * weight, own) / allowed };
    });
  }

  /** The mesh with each rough cell cut, and with more cells at its end if that is felt. */
  private refined(reserves: Float64Array, tolerance: number): number[] {
    const { edges } = this;
    const allowed = (MARGIN * tolerance) / SAFETY_FACTOR;
    const roughness = this.roughness(reserves, allowed);
    const cuts = roughness.map(({ size, excess }, cell) => (excess > NEARLY_ROUGH ? this.cuts(cell, size) : []));
    const isRough = roughness.some(({ excess }, cell) => excess > 1 && cuts[cell].length > 0);
    const result = isRough ? edges.flatMap((edge, cell) => [edge, ...(cuts[cell] ?? [])]) : edges;
    const top = reserves[reserves.length - 1];
    const excess = Math.min(this.truncation(top) / this.levelAt(top), 1) / (END_SHARE * allowed);
    const end = edges[edges.length - 1] * excess ** (1 / endPower(this.money));
    return excess > 1 ? doubledPast(end / OVERHANG, this.money, result) : result;
  }

  /** Where to cut a cell, in increasing order. */
  private cuts(cell: number, roughness: number): number[] {
    const from = this.edges[cell];
    const to = this.edges[cell + 1];
    const margin = MIN_WIDTH * Math.max(from, this.money.finest);
    if (to - from < 4 * margin) return [];
    const inside = this.kinks.filter(({ at }) => at > from + margin && at < to - margin);
    const strong = inside.filter(
      ({ strength }) => strength >= MIN_KINK_SHARE * Math.max(roughness, inside[0].strength),
    );
    const cuts = strong.slice(0, KINKS_PER_CUT).map(({ at }) => at);
    // ψ may go like a fractional power of the reserve near 0, which takes cells that shrink towards it.
    if (cell === 0 && cuts.length === 0) return [to / 4, to / 2];
    const middle = (from + to) / 2;
    if (cuts.every((at) => Math.abs(at - middle) > (to - from) / 3)) cuts.push(middle);
    return cuts.sort((a, b) => a - b);
  }

  private read(reserves: Float64Array): Curve {
    const { money, galerkin, fine } = this;
    this.coarse ??= approximationOf(
      money,
      galerkin.solve(this.edges.slice(0, -1), galerkin.size - SPARE_TERMS),
      fine.jumps,
    );
    const start = fine.start.smooth;
    const distances = this.coarse.start.smooth.map((series, cell) =>
      sizeFrom(
        start[cell].map((term, k) => term - (series[k] ?? 0)),
        0,
      ),
    );
    const curve = flatCurve(reserves.length);
    const top = reserves[reserves.length - 1];
    const truncation = this.truncation(top);
    // A path from atom to atom meets ψ at single points, so it does not average the errors of the other cells away.
    const atTop = this.levelAt(top);
    const elsewhere = distances.map(
      (distance, cell) => (distance * this.influence(cell, top)) / Math.max(seriesAt(fine.start.ruin[cell], 1), atTop),
    );
    const pointwise = this.jumps.likeliest * Math.max(...elsewhere);
    reserves.forEach((reserve, i) => {
      const cell = this.cellOf(reserve);
      curve.value[i] = Math.min(Math.max(this.valueIn(start, cell, reserve) + knownPart(money, fine, reserve), 0), 1);
      curve.error[i] = SAFETY_FACTOR * (distances[cell] + truncation + pointwise * curve.value[i]) + UNDERFLOW;
    });
    return curve;
  }

  /** Adds the errors that the two solutions share, and that no finer mesh would reduce. */
  private withUnseenErrors({ value, error }: Curve, reserves: Float64Array, tolerance: number): Curve {
    const { reach, stride, walk } = this.money;
    // The rate at which ψ falls is in proportion to the loading, so the loading's own error grows with ln ψ.
    const ofLoading = (2 * (walk.meanGainError + MEAN_ERROR * walk.meanClaim)) / walk.meanGain;
    const conditioning = MEAN_ERROR + (STEP_ERROR * reach) / stride + ofLoading;
    const slopeAt = (reserve: number): number => {
      const cell = this.cellOf(reserve);
      return (2 * sizeFrom(this.fine.start.ruin[cell], 1)) / (this.edges[cell + 1] - this.edges[cell]);
    };
    const total = error.map(
      (each, i) =>
        Math.max(each, MIN_ERROR_SHARE * tolerance * value[i]) +
        value[i] * conditioning * (1 - Math.log(value[i] || 1)) +
        (this.jumps.grain && this.jumps.grain * slopeAt(reserves[i])),
    );
    return { value, error: total };
  }
}
