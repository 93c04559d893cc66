/**
 * The waits of one band on a lattice of times. The mass of each cell is split between its two nodes so as to keep its mean.
 * A sum with these weights is then the exact integral of a function that is linear between the nodes, wherever the band ends.
 */
import type { Distribution, Piece } from "../../../distributions/distribution.js";
import { atomsIn, type Interval, probabilityOf } from "../../../distributions/expectation.js";
import { WITH_ENDS } from "../../../numerics/gauss.js";
import { integrate } from "../../../numerics/quadrature.js";
import { floorWithTies } from "../../../numerics/ties.js";
import { densityJump, isOnNode, isSmoothed, smooth } from "./smoothing.js";

/** The tolerance for the coarse quadrature rule in one cell. The fine rule, whose value is used, is then exact to rounding. */
const TOLERANCE = 1e-11;

export interface TimeGrid {
  step: number;
  steps: number;
  /** The steps that bear on ψ at the horizon, in increasing order, if not all do. */
  times?: number[];
  /** ψ at the horizon is the sum of its values at these steps, times these weights. */
  readings: Map<number, number>;
  /** The step of the first grid. */
  firstStep: number;
  /** Whether every atom of the waits, up to the horizon, is on a node. */
  holdsAtoms: boolean;
  /** The longest waits of a band are left out, up to this fraction of the band's probability. */
  cutoff: number;
}

export function timesOf({ steps, times }: TimeGrid): number[] {
  return times ?? Array.from({ length: steps + 1 }, (_, step) => step);
}

export interface WaitLattice {
  /** At each node: the mass that it gets from the cell after it, that from the cell before it, and the atom on it. */
  after: Float64Array;
  before: Float64Array;
  atoms: Float64Array;
  /** The nodes beside a jump of the density that has not been smoothed. */
  edges: number[];
  /** The cells that have such a jump, or an atom, strictly inside. */
  roughCells: number[];
  /** For exponential waits: from node `first` to node `last`, each one's mass is `ratio` times that of the one before. */
  geometric?: { first: number; last: number; ratio: number };
}

export function waitLattice(wait: Distribution, band: Interval, grid: Omit<TimeGrid, "readings">): WaitLattice {
  const { step, steps, firstStep, holdsAtoms, cutoff } = grid;
  const end = Math.min(band.to, wait.inverseSurvival(cutoff * probabilityOf(wait, band)), wait.max);
  const cells = Math.min(Math.floor(end / step) + 2, steps);
  const [after, before, atoms] = [0, 1, 2].map(() => new Float64Array(cells + 1));
  const edges = new Set<number>();
  const roughCells = new Set<number>();

  for (const { value, weight } of atomsIn(wait, band)) {
    const position = value / step;
    const node = floorWithTies(position);
    if (isOnNode(position) && node <= cells) (holdsAtoms || node === 0 ? atoms : before)[node] += weight;
    else if (node < cells) {
      after[node] += weight * (node + 1 - position);
      before[node + 1] += weight * (position - node);
      roughCells.add(node);
    }
  }
  for (const piece of wait.pieces) {
    const from = Math.max(piece.min, band.from);
    const to = Math.min(piece.max, band.to);
    if (!(from < to)) continue;
    for (let cell = Math.floor(from / step); cell < cells && cell * step < to; cell++) {
      const start = Math.max(cell * step, from);
      const { mass, moment } = partOf(piece, start, Math.min((cell + 1) * step, to));
      const late = Math.min(Math.max((moment + mass * (start - cell * step)) / step, 0), mass);
      after[cell] += piece.weight * (mass - late);
      before[cell + 1] += piece.weight * late;
    }
    for (const [at, inward] of [
      [from, step],
      [to, -step],
    ].filter(([at]) => at / step < cells)) {
      const position = at / step;
      const jump = isSmoothed(at, step, firstStep) && position + 1 < cells ? step * densityJump(piece, at, inward) : 0;
      if (jump !== 0) {
        smooth(0, position, (cell, mean, moment) => {
          after[cell] += jump * (mean - moment);
          before[cell + 1] += jump * moment;
        });
        continue;
      }
      edges.add(floorWithTies(position));
      if (isOnNode(position)) continue;
      edges.add(Math.ceil(position));
      roughCells.add(Math.floor(position));
    }
  }

  const first = Math.ceil(band.from / step) + (band.from > 0 ? 2 : 1);
  const last = Math.min(Math.floor(band.to / step) - 1, cells) - 1;
  const rate = wait.exponentialRate;
  const geometric = rate && first < last ? { first, last, ratio: Math.exp(-rate * step) } : undefined;
  return { after, before, atoms, edges: [...edges], roughCells: [...roughCells], geometric };
}

/** P(from < X ≤ to) and E[X - from; from < X ≤ to], from the cdf or the survival function, whichever keeps more digits. */
function partOf({ cdf, survival }: Piece, from: number, to: number): { mass: number; moment: number } {
  const [falling, sign] = survival(from) < 0.5 ? [survival, 1] : [cdf, -1];
  const area = integrate(falling, [from, to], TOLERANCE, WITH_ENDS).value;
  return {
    mass: Math.max(sign * (falling(from) - falling(to)), 0),
    moment: sign * (area - (to - from) * falling(to)),
  };
}
