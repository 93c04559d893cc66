/**
 * The number of claims of a class, for any distribution of the waits. The claims of a band, and the severe claims of a
 * gauge, form a delayed renewal process. On a lattice of times, let F be the generating function of the time of the
 * first, and G that of the time between two. Both are rational in those of the waits, and the time of the j-th has the
 * generating function F G^(j-1). Cauchy's integral over a circle inverts that, to give P(N ≥ j). The lattice is then
 * refined, with Richardson extrapolation. The cost is at most the cells times the claims, and the error is absolute:
 * about 1e-11.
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

/** The limits on the lattice and on the expected claims. Their product, about 1e9, is in proportion to the cost. */
const MAX_CELLS = 2 ** 17;
const MAX_CLAIMS = 10_000;

/** The first lattice has at least this many cells, and this many for each expected wait. */
const MIN_CELLS = 128;
const MIN_CELLS_PER_WAIT = 2;

/** It has a node at every kink of the waits' distribution if this many cells allow that, which leaves room to refine. */
const MAX_ALIGNED_CELLS = 1024;

/** One turn of the circle covers about four horizons. Just under 4 keeps a power of 2 from being rounded up to the next. */
const OVERSAMPLING = 3.9;

/** Over one turn, terms are damped by e^-29. That balances aliasing against rounding, which grows by e^(29/4). */
const DAMPING = 29;

/** Aliasing and rounding then leave about 3e-13 each. A probability below this fraction of P(N ≥ 1) is taken as noise. */
const NOISE = 1e-11;

/** A term of Cauchy's integral is dropped below this fraction of the largest, which is a tenth of a rounding. */
const TERM_CUTOFF = 1e-17;

/** The lattice spreads a wait over neighbouring nodes, so waits up to this many horizons count towards the noise. */
const NOISY_HORIZONS = 1.1;

/** A continuous time that is moved to the last node was before the horizon half of the time. */
const HALF_NODE = 0.5;

/** Moving n waits to the nodes shifts their sum with a standard deviation of at most √n / 2 cells. This allows eight. */
const MARGIN_CELLS = 4;

/** The lattice is fine enough when this many extrapolations in a row change by less than this fraction of P(N ≥ 1). */
const AGREEMENTS = 2;
const TOLERANCE = 1e-8;

/** Richardson extrapolation removes the errors of order h² and h⁴, for a cell of width h. */
const EXTRAPOLATIONS = 2;

/** A product of complex numbers, in multiply-adds. */
const COMPLEX_PRODUCT_COST = 4;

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
  const inTime = probabilityOf(wait, { ...pattern.band, to: Math.min(pattern.band.to, NOISY_HORIZONS * horizon) });
  // The noise is in proportion to P(N ≥ 1), for which the first term is a generous estimate. The second is for the
  // rounding of the band's own masses, which remains when nearly all of them lie past the horizon.
  const absolute = NOISE * (3 * Math.min(1, 4 * expected * inTime) + probabilityOf(wait, pattern.band) / 1000);
  const work = new WorkLimit("use a shorter horizon");
  const solve = (step: number, cells: number, endWeight: number): number[] =>
    arrivalProbabilities(wait, pattern, step, cells, endWeight, work);
  const estimateFrom = (probabilities: number[], alternatives: number[][] = []): CountEstimate => ({
    ...fromAtLeast(probabilities),
    relative: 0,
    absolute,
    lastCount: probabilities.length + 1,
    alternatives: alternatives.map(fromAtLeast),
  });
  // The paths whose waits are all atoms can bring a claim exactly at the horizon. On the atoms' own lattice they are exact.
  const atomsAlone = { atoms: wait.atoms, pieces: [] };
  const unit = wait.hasAtoms && commonStep(kinksOf(atomsAlone, 2 * horizon), horizon / MAX_CELLS);
  const onLattice = unit
    ? arrivalProbabilities(atomsAlone, pattern, unit, floorWithTies(horizon / unit), 1, work)
    : undefined;
  if (onLattice && wait.pieces.length === 0) return estimateFrom(onLattice);

  const edges = [pattern.band.from, pattern.band.to].filter((edge) => edge < horizon);
  let cells = Math.round(
    horizon / (commonStep([horizon, ...edges, ...kinksOf(wait, horizon)], horizon / MAX_ALIGNED_CELLS) ?? horizon),
  );
  while (cells < Math.max(MIN_CELLS, MIN_CELLS_PER_WAIT * expected)) cells *= 2;
  if (wait.atoms().length > 0) {
    // Moving each atom to the nodes perturbs the time of a claim, so the horizon is bracketed from both sides.
    const margin = Math.ceil(MARGIN_CELLS + MARGIN_CELLS * Math.sqrt(expected));
    const [middle, ...sides] = [0, -margin, margin].map((shift) => {
      const all = solve(horizon / MAX_CELLS, MAX_CELLS + shift, HALF_NODE);
      if (!onLattice) return all;
      const atomsOnGrid = arrivalProbabilities(
        atomsAlone,
        pattern,
        horizon / MAX_CELLS,
        MAX_CELLS + shift,
        HALF_NODE,
        work,
      );
      const length = Math.max(all.length, onLattice.length);
      return Array.from({ length }, (_, j) => Math.max((all[j] ?? 0) - (atomsOnGrid[j] ?? 0), 0) + (onLattice[j] ?? 0));
    });
    return estimateFrom(middle, sides);
  }
  // One row of Romberg's table: the result on this lattice, and then its extrapolations.
  let row: number[][] = [];
  for (let agreements = 0; ; cells *= 2) {
    const above = row;
    row = [solve(horizon / cells, cells, HALF_NODE)];
    for (let k = 0; k < Math.min(above.length, EXTRAPOLATIONS); k++) {
      row.push(row[k].map((probability, j) => probability + (probability - (above[k][j] ?? 0)) / (4 ** (k + 1) - 1)));
    }
    if (above.length < EXTRAPOLATIONS) continue;
    const best = row[EXTRAPOLATIONS];
    const before = above[above.length - 1];
    const change = best.reduce((max, probability, j) => Math.max(max, Math.abs(probability - (before[j] ?? 0))), 0);
    agreements = change <= TOLERANCE * (best[0] ?? 1) ? agreements + 1 : 0;
    if (agreements === AGREEMENTS || 2 * cells > MAX_CELLS)
      return estimateFrom(best, agreements === AGREEMENTS ? [before] : [before, above[0]]);
  }
}

/** The distribution of N, from P(N ≥ 1), P(N ≥ 2), ... */
function fromAtLeast(probabilities: number[]): CountDistribution {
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
  const { mean } = cellAverages({ pieces, atoms: () => atomsIn(wait, band) }, step, count);
  const total = sum([...pieces, ...atomsIn(wait, band)].map(({ weight }) => weight));
  return mean.map((survival, j) => (j > 0 ? mean[j - 1] : total) - survival);
}

/** For j = 1, 2, ..., P(the j-th claim comes before node `cells`) + `endWeight` × P(it comes at that node). */
function arrivalProbabilities(
  wait: Measure,
  pattern: RunPattern,
  step: number,
  cells: number,
  endWeight: number,
  work: WorkLimit,
): number[] {
  const size = powerOfTwo(OVERSAMPLING * (cells + 2));
  const tilt = -DAMPING / size;
  const { from, to } = pattern.band;
  const [early, inside, late] = [{ from: 0, to: from }, pattern.band, { from: to, to: Infinity }].map((band) =>
    band.from < band.to ? onCircle(massesIn(wait, band, step, cells + 1), tilt, size) : new Float64Array(size + 2),
  );
  const probabilities: number[] = [];
  let cutoff = 0;
  for (let k = 0; k <= size / 2; k++) {
    const s = complex(tilt, (-2 * Math.PI * k) / size);
    const { first, next } = renewals(pattern, entry(inside, k), plus(entry(early, k), entry(late, k)));
    const kernel = minus(complex(endWeight - 1), over(complex(1), expm1(s)));
    const back = exp(complex(-tilt * cells, (2 * Math.PI * ((k * cells) % size)) / size));
    let { re, im } = scale(times(first, times(kernel, back)), (k % (size / 2) ? 2 : 1) / size);
    if (k === 0) cutoff = TERM_CUTOFF * Math.abs(re) * Math.exp(tilt * cells);
    let j = 0;
    for (; Math.abs(re) + Math.abs(im) > cutoff; j++) {
      if (j === probabilities.length) probabilities.push(0);
      probabilities[j] += re;
      const nextRe = re * next.re - im * next.im;
      im = re * next.im + im * next.re;
      re = nextRe;
    }
    work.declare(COMPLEX_PRODUCT_COST * j, j);
  }
  const end = probabilities.findIndex((probability) => probability < NOISE * probabilities[0]);
  return end < 0 ? probabilities : probabilities.slice(0, end);
}

/** F and G, from the generating functions of a wait that fills the gauge and of one that empties it. */
function renewals({ run, isOnce }: RunPattern, fills: Complex, empties: Complex): { first: Complex; next: Complex } {
  let full = complex(1);
  // `fills` to the power `run`, by repeated squaring.
  let power = fills;
  for (let left = run; left > 0; left >>= 1) {
    if (left & 1) full = times(full, power);
    power = times(power, power);
  }
  const streakEnds = over(empties, minus(complex(1), fills));
  const first = over(full, minus(complex(1), times(streakEnds, minus(complex(1), full))));
  return { first, next: isOnce ? times(streakEnds, first) : first };
}
