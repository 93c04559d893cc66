/**
 * The Wiener-Hopf equation of ultimate ruin on one mesh, by Galerkin's method with a polynomial on each cell.
 *
 * A step from state i earns the premium Y, pays the claim X and leads to state j. With ψ = 1 below 0, and 0 past the mesh,
 *
 *   ψ[i](u) = E[φ(u + Y)], where φ(v) = E[ψ[j](v - X)].
 *
 * Far out this says little, since both sides are nearly equal. So its integral from u to infinity is used too, averaged over the
 * stationary states. That is the balance of the crossings of the level u, which for Poisson arrivals is the renewal equation:
 *
 *   ∫ E[φ(u + y); Y > y] dy = ∫ E[ψ[j](u - x); X > x] dx.
 *
 * On wide cells it is added to the equation of one state. The sum is well conditioned however wide they are, and the claims past
 * the mesh enter it exactly, by their integrated tail. The system is linear and is solved directly, so there is no iteration to stop too early.
 */
import { excessMoment } from "../../../distributions/expectation.js";
import {
  addScaled,
  applied,
  type BlockMatrix,
  type BlockVector,
  corner,
  emptyMatrix,
  product,
  solveBlocks,
} from "./blocks.js";
import { type Elimination, eliminationFor } from "./elimination.js";
import { integralToEnd, seriesAt } from "./legendre.js";
import { Shifts } from "./shifts.js";
import type { MoneyWalk } from "./steps.js";

/** A premium's reach ends where it adds less than this fraction to its mean. Since ψ falls, what lies beyond adds even less. */
const NEGLIGIBLE_PREMIUM = 1e-16;

/** The blocks of one amount for one pair of cells cost about as much as this many products of blocks. */
const PRODUCTS_PER_PAIR = 20;

export interface Solution {
  /** For each state, the series of ψ on each cell. */
  ruin: BlockVector[];
  /** For each step with a claim, the series of φ, less the term that holds its jumps. */
  beforeClaim(): BlockVector[];
  /** For a premium Y and a claim X, the series of P(X > u + Y; X is an atom), as `ruin` holds it. */
  byAtom(premium: number, claim: number): BlockVector;
}

/** The mean after a shift and the integral against the survival function, as matrices. */
type ShiftMatrices = Record<"mean" | "integral", BlockMatrix>;

/** What the claims that ruin at once add to those two: the series of P(X > v) and of E[(X - v)₊]. */
type Sources = Record<"mean" | "integral", BlockVector>;

/** Whether a cell takes the balance of crossings. In a narrower one it is unstable, or it loses the digits of a steep ψ. */
export function isWide(edges: readonly number[], cell: number, reach: number): boolean {
  return edges[cell + 1] - edges[cell] >= reach;
}

export class Galerkin {
  private readonly premiums: Shifts[];
  private readonly claims: Shifts[];
  private readonly elimination: Elimination;

  /** `size` is the largest number of terms in a cell. */
  constructor(
    private readonly money: MoneyWalk,
    readonly size: number,
  ) {
    this.premiums = money.premiums.map(
      (amount) => new Shifts(amount, "up", size, NEGLIGIBLE_PREMIUM * amount.mass * amount.median),
    );
    this.claims = money.claims.map((amount) => new Shifts(amount, "down", size));
    this.elimination = eliminationFor(money);
  }

  /** About the multiply-adds of a solution on this mesh, and the numbers that it holds. */
  costOn(edges: readonly number[]): { operations: number; numbers: number } {
    const { products, blocks } = this.elimination.on(edges);
    const pairs = (this.claims.length * edges.length ** 2) / 2;
    return { operations: (products + PRODUCTS_PER_PAIR * pairs) * this.size ** 3, numbers: blocks * this.size ** 2 };
  }

  /** `edges` run from 0 to the end of the mesh. */
  solve(edges: readonly number[], size: number): Solution {
    const { walk, steps, reach } = this.money;
    const cells = edges.length - 1;
    const { home, placeOf } = this.elimination.on(edges);
    const matrix = emptyMatrix(cells * walk.states.length);
    const right = matrix.map(() => new Float64Array(size));
    const addMatrix = (state: number, next: number, term: BlockMatrix, factor: number): void => {
      for (let i = 0; i < cells; i++) {
        const row = matrix[placeOf(state, i)];
        for (let j = 0; j < cells; j++) {
          const block = term[i][j];
          const place = placeOf(next, j);
          if (block) row[place] = addScaled(row[place] ?? new Float64Array(size * size), block, factor);
        }
      }
    };
    const addSource = (state: number, term: BlockVector, factor: number): void => {
      for (let i = 0; i < cells; i++) addScaled(right[placeOf(state, i)], term[i], -factor);
    };

    const premiums = this.premiums.map((shifts) => matricesOf(shifts, edges, size, reach));
    const claims = this.claims.map((shifts) => matricesOf(shifts, edges, size, reach));
    const sources = this.claims.map((_, claim) => this.sourcesOf(claim, edges, size));
    const products = new Map<string, BlockMatrix>();
    const identity = new Float64Array(size * size).map((_, k) => Number(k % (size + 1) === 0));
    for (const [place, row] of matrix.entries()) row[place] = identity.slice();
    for (const { from, next, premium, claim, share } of steps) {
      const addStep = (state: number, kind: keyof ShiftMatrices, factor: number): void => {
        const wait = premiums[premium][kind];
        if (claim === undefined) {
          addMatrix(state, next, wait, factor);
          return;
        }
        const key = `${kind} ${premium} ${claim}`;
        const whole = products.get(key) ?? product(wait, claims[claim].mean, size);
        products.set(key, whole);
        addMatrix(state, next, whole, factor);
        addSource(state, applied(wait, sources[claim].mean), factor);
      };
      const weight = (share * walk.stationary[from]) / (walk.stationary[home] * reach);
      addStep(from, "mean", -share);
      addStep(home, "integral", weight);
      if (claim === undefined) continue;
      const { mass } = this.money.premiums[premium];
      addMatrix(home, next, claims[claim].integral, -weight * mass);
      addSource(home, sources[claim].integral, -weight * mass);
    }
    const solution = solveBlocks(matrix, right, size);
    const atoms = this.money.claims.map((amount) =>
      edges.slice(1).map((end, i) => amount.atomSeries(edges[i], end - edges[i], size)),
    );
    const ruin = walk.states.map((_, state) => Array.from({ length: cells }, (_, i) => solution[placeOf(state, i)]));
    const beforeClaim = (claim: number, next: number): BlockVector =>
      applied(claims[claim].mean, ruin[next]).map((series, i) =>
        addScaled(series, sources[claim].mean[i], seriesAt(ruin[next][0], 0)),
      );
    return {
      ruin,
      beforeClaim: () => steps.flatMap(({ claim, next }) => (claim === undefined ? [] : [beforeClaim(claim, next)])),
      byAtom: (premium, claim) => applied(premiums[premium].mean, atoms[claim]),
    };
  }

  private sourcesOf(claim: number, edges: readonly number[], size: number): Sources {
    const sources: Sources = { mean: [], integral: [] };
    let excess = excessMoment(this.money.walk.classes[claim].claim, edges[edges.length - 1]);
    for (let i = edges.length - 2; i >= 0; i--) {
      const width = edges[i + 1] - edges[i];
      const series = this.money.claims[claim].series(edges[i], width, 2 * this.size);
      sources.mean[i] = series.slice(0, size);
      sources.integral[i] = integralToEnd(series, size).map((term, k) => width * term + (k === 0 ? excess : 0));
      if (!isWide(edges, i, this.money.reach)) sources.integral[i].fill(0);
      excess += width * series[0];
    }
    return sources;
  }
}

function matricesOf(shifts: Shifts, edges: readonly number[], size: number, reach: number): ShiftMatrices {
  const cells = edges.length - 1;
  const matrices = { mean: emptyMatrix(cells), integral: emptyMatrix(cells) };
  for (let upper = 0; upper < cells; upper++) {
    for (let lower = 0; lower <= upper; lower++) {
      const gap = edges[upper] - edges[lower + 1];
      const blocks = shifts.between(gap, edges[upper + 1] - edges[upper], edges[lower + 1] - edges[lower]);
      if (!blocks) continue;
      const [row, column] = shifts.direction === "down" ? [upper, lower] : [lower, upper];
      matrices.mean[row][column] = corner(blocks.mean, size);
      if (isWide(edges, row, reach)) matrices.integral[row][column] = corner(blocks.integral, size);
    }
  }
  return matrices;
}
