/**
 * The number of claims of a class under any law of waits. The claims of a band, and the severe claims of a gauge, renew
 * the process. So the time of the j-th has the generating function F G^(j-1), where F and G are simple in those of the
 * waits. That is read off a circle on finer and finer lattices, and extrapolated. The error is absolute: about 1e-11.
 */
import { WorkLimit } from "../../checks/work.js";
import { cellAverages, expectedWaits, kinksOf } from "../../distributions/cells.js";
import type { Distribution, Measure, Piece } from "../../distributions/distribution.js";
import { atomsIn, type Interval, probabilityOf } from "../../distributions/expectation.js";
import type { Gauge } from "../../models/forms/gauge.js";
import { commonStep } from "../../numerics/common-step.js";
import { type Complex, complex, entry, exp, expm1, minus, over, plus, scale, times } from "../../numerics/complex.js";
import type { CountDistribution } from "../../numerics/counts.js";
import { onCircle, powerOfTwo } from "../../numerics/fourier.js";
import { sum } from "../../numerics/sum.js";
import { floorWithTies } from "../../numerics/ties.js";
import { type ClaimCount, type CountEstimate, checkExpected } from "./count.js";

const MAX_CELLS = 2 ** 17;
const MAX_CLAIMS = 10_000;
const NOISE = 1e-11;

/** Over one turn of the circle, which is four horizons. */
const DAMPING = 29;

/** Claims that come when `run` waits in a row fall in `band`. With `isOnce`, a streak gives one claim however long. */
export interface RunPattern {
  band: Interval;
  run: number;
  isOnce: boolean;
}

export function patternOf({ filledBy, threshold, run }: Gauge): RunPattern {
  const isOnce = filledBy === "short";
  return { band: isOnce ? { from: 0, to: threshold } : { from: threshold, to: Infinity }, run, isOnce };
}

export function renewalCount(wait: Distribution, pattern: RunPattern, horizon: number): ClaimCount {
  let known: CountEstimate | undefined;
  return {
    distribution() {
      known ??= refine(wait, pattern, horizon);
      return known;
    },
  };
}

function refine(wait: Distribution, pattern: RunPattern, horizon: number): CountEstimate {
  const expected = expectedWaits(wait, horizon);
  checkExpected(expected, MAX_CLAIMS);
  const inTime = probabilityOf(wait, { ...pattern.band, to: Math.min(pattern.band.to, 1.1 * horizon) });
  const work = new WorkLimit("use a shorter horizon");
  const solve = (step: number, cells: number, lean: number): number[] =>
    chancesByNode(wait, pattern, step, cells, lean, work);
  const tally = (probabilities: number[], rivals: number[][] = []): CountEstimate => ({
    ...lawOf(probabilities),
    relative: 0,
    absolute: NOISE * (3 * Math.min(1, 4 * expected * inTime) + probabilityOf(wait, pattern.band) / 1000),
    reach: probabilities.length + 1,
    rivals: rivals.map(lawOf),
  });
  // The paths whose waits are all atoms can bring a claim exactly at the horizon. On the atoms' own lattice they are exact.
  const atomsAlone = { atoms: wait.atoms, pieces: [] };
  const unit = wait.hasAtoms && commonStep(kinksOf(atomsAlone, 2 * horizon), horizon / MAX_CELLS);
  const onLattice = unit ? chancesByNode(atomsAlone, pattern, unit, floorWithTies(horizon / unit), 1, work) : undefined;
  if (onLattice && wait.pieces.length === 0) return tally(onLattice);

  const edges = [pattern.band.from, pattern.band.to].filter((edge) => edge < horizon);
  let cells = Math.round(
    horizon / (commonStep([horizon, ...edges, ...kinksOf(wait, horizon)], horizon / 1024) ?? horizon),
  );
  while (cells < Math.max(128, 2 * expected)) cells *= 2;
  if (wait.atoms().length > 0) {
    // Moving each atom to the nodes blurs the time of a claim, so the horizon is bracketed from both sides.
    const blur = Math.ceil(4 + 4 * Math.sqrt(expected));
    const [middle, ...sides] = [0, -blur, blur].map((shift) => {
      const all = solve(horizon / MAX_CELLS, MAX_CELLS + shift, 0.5);
      if (!onLattice) return all;
      const blurred = chancesByNode(atomsAlone, pattern, horizon / MAX_CELLS, MAX_CELLS + shift, 0.5, work);
      const length = Math.max(all.length, onLattice.length);
      return Array.from({ length }, (_, j) => Math.max((all[j] ?? 0) - (blurred[j] ?? 0), 0) + (onLattice[j] ?? 0));
    });
    return tally(middle, sides);
  }
  let row: number[][] = [];
  for (let settled = 0; ; cells *= 2) {
    const above = row;
    row = [solve(horizon / cells, cells, 0.5)];
    for (let k = 0; k < Math.min(above.length, 2); k++) {
      row.push(row[k].map((probability, j) => probability + (probability - (above[k][j] ?? 0)) / (4 ** (k + 1) - 1)));
    }
    if (above.length < 2) continue;
    const best = row[2];
    const before = above[above.length - 1];
    const change = best.reduce((max, probability, j) => Math.max(max, Math.abs(probability - (before[j] ?? 0))), 0);
    settled = change <= 1e-8 * (best[0] ?? 1) ? settled + 1 : 0;
    if (settled === 2 || 2 * cells > MAX_CELLS) return tally(best, settled === 2 ? [before] : [before, above[0]]);
  }
}

/** From P(N ≥ 1), P(N ≥ 2), ... */
function lawOf(probabilities: number[]): CountDistribution {
  const atLeast = [1, ...probabilities];
  return {
    first: 0,
    masses: Float64Array.from(atLeast, (probability, j) => Math.max(probability - (probabilities[j] ?? 0), 0)),
  };
}

/** The masses that the waits in `band` put on the first `count` nodes, split so as to keep their mean. */
function massesIn(wait: Measure, band: Interval, step: number, count: number): Float64Array {
  const pieces = wait.pieces.flatMap((piece): Piece[] => {
    const min = Math.max(piece.min, band.from);
    const max = Math.min(piece.max, band.to);
    const { cdf, survival } = piece;
    const above = (x: number): number =>
      survival(x) < 0.5 ? survival(x) - survival(max) : (max < Infinity ? cdf(max) : 1) - cdf(x);
    const mass = min < max ? above(min) : 0;
    const within = (x: number): number => (x <= min ? 1 : x >= max ? 0 : above(x) / mass);
    return mass > 0 ? [{ ...piece, min, max, weight: piece.weight * mass, survival: within }] : [];
  });
  const { flat } = cellAverages({ pieces, atoms: () => atomsIn(wait, band) }, step, count);
  const total = sum([...pieces, ...atomsIn(wait, band)].map(({ weight }) => weight));
  return flat.map((tail, j) => (j > 0 ? flat[j - 1] : total) - tail);
}

/** For j = 1, 2, ..., the chance that the j-th claim comes before node `cells`, plus `lean` times that of the node itself. */
function chancesByNode(
  wait: Measure,
  pattern: RunPattern,
  step: number,
  cells: number,
  lean: number,
  work: WorkLimit,
): number[] {
  const size = powerOfTwo(3.9 * (cells + 2));
  const tilt = -DAMPING / size;
  const { from, to } = pattern.band;
  const [early, inside, late] = [{ from: 0, to: from }, pattern.band, { from: to, to: Infinity }].map((band) =>
    band.from < band.to ? onCircle(massesIn(wait, band, step, cells + 1), tilt, size) : new Float64Array(size + 2),
  );
  const probabilities: number[] = [];
  let small = 0;
  for (let k = 0; k <= size / 2; k++) {
    const s = complex(tilt, (-2 * Math.PI * k) / size);
    const { first, next } = renewals(pattern, entry(inside, k), plus(entry(early, k), entry(late, k)));
    const kernel = minus(complex(lean - 1), over(complex(1), expm1(s)));
    const back = exp(complex(-tilt * cells, (2 * Math.PI * ((k * cells) % size)) / size));
    let { re, im } = scale(times(first, times(kernel, back)), (k % (size / 2) ? 2 : 1) / size);
    if (k === 0) small = 1e-17 * Math.abs(re) * Math.exp(tilt * cells);
    let j = 0;
    for (; Math.abs(re) + Math.abs(im) > small; j++) {
      if (j === probabilities.length) probabilities.push(0);
      probabilities[j] += re;
      const turned = re * next.re - im * next.im;
      im = re * next.im + im * next.re;
      re = turned;
    }
    work.declare(4 * j, j);
  }
  const end = probabilities.findIndex((probability) => probability < NOISE * probabilities[0]);
  return end < 0 ? probabilities : probabilities.slice(0, end);
}

/** F and G, from the generating functions of a wait that fills the gauge and of one that empties it. */
function renewals({ run, isOnce }: RunPattern, fills: Complex, empties: Complex): { first: Complex; next: Complex } {
  let full = complex(1);
  for (let [power, left] = [fills, run]; left > 0; [power, left] = [times(power, power), left >> 1]) {
    if (left & 1) full = times(full, power);
  }
  const streakEnds = over(empties, minus(complex(1), fills));
  const first = over(full, minus(complex(1), times(streakEnds, minus(complex(1), full))));
  return { first, next: isOnce ? times(streakEnds, first) : first };
}
