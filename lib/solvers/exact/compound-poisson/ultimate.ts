/**
 * Ultimate ruin in the compound Poisson model, for any claim distribution: the formula of Pollaczek and Khinchine.
 *
 * The maximal aggregate loss is a geometric sum of ladder heights, whose density is P(X > x) / μ. Let ρ = λμ/c, and let t(z) be
 * the generating function of the heights' survival function on a lattice. That of ψ is then ρ t(z) / (1 - ρ + ρ (1 - z) t(z)).
 * It is inverted on a circle just inside its pole, which gives the largest reserve its relative accuracy however small ψ is.
 * A height past the end of the grid ruins for certain, so capping it there changes nothing, and gives a heavy tail a pole too.
 * The integrals of ψ solve the same renewal equation, with another numerator. One grid costs three or four FFTs.
 */
import { addPiece, atomAverages, type CellAverages, kinksOf, zeroAverages } from "../../../distributions/cells.js";
import { excessMoment } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { commonStep } from "../../../numerics/common-step.js";
import { complex, entry, expm1, minus, over, store, times } from "../../../numerics/complex.js";
import { type Curve, flatCurve, ROUNDING } from "../../../numerics/estimate.js";
import { onAxis, onCircle } from "../../../numerics/fourier.js";
import { findRoot } from "../../../numerics/roots.js";
import { countUpTo } from "../../../numerics/search.js";
import { Sum } from "../../../numerics/sum.js";
import type { RedOrder } from "../../problems.js";
import { circleFor, MAX_TILT, nodesFrom } from "../grids/circle.js";
import { firstStep, GridExtrapolation, type GridProblem } from "../grids/grid.js";
import { NODES_BELOW, type Nodes, PADDING } from "../grids/nodes.js";
import { cramerLimit } from "./cramer-limit.js";

/** The relative error of the claims' moments, which give the integrals of ψ at a reserve of 0. */
const MOMENT_ERROR = 1e-11;

/** The roundings in a value on the circle, and in all that is done to a value after the grid. */
const ROUNDINGS = { onCircle: 8, afterGrid: 32 };

/** The pole is found to this precision, in units of 1 / cells. It only places the circle, so it need not be accurate. */
const POLE_PRECISION = 0.01;

/** The first grid has the claims' kinks on its nodes, if that takes no more than this many cells. */
const MAX_ALIGNED_CELLS = 256;

/**
 * ψ, integrated `order` times from infinity, at finite reserves in increasing order. Needs a positive loading, claims
 * that are not all 0, and a finite result.
 */
export function ultimateCurve(
  walk: CompoundPoisson,
  order: 0 | RedOrder,
  tolerance: number,
): (reserves: Float64Array) => Curve {
  const grid = new GridExtrapolation(ladderProblem(walk, order), tolerance / 2);
  const beyond = walk.claim.abscissa > 0 ? cramerLimit(walk, ladderProblem(walk, 0), order, tolerance) : undefined;
  const [mean, second] = [1, 2].map((k) => (k <= order ? excessMoment(walk.claim, 0, k + 1) / walk.meanGain : 0));
  const atZero = [walk.meanClaim / walk.meanPremium, mean, second + mean ** 2][order];
  // The rate at which ψ falls is in proportion to the loading, so the loading's rounding error grows with ln ψ.
  const conditioning = (2 * walk.meanGainError) / walk.meanGain;
  return (reserves) => {
    const curve = flatCurve(reserves.length, atZero);
    const tail = beyond?.(reserves[reserves.length - 1]);
    const first = countUpTo(reserves, 0);
    const end = countUpTo(reserves, tail?.from ?? Infinity);
    const middle = grid.at(reserves.subarray(first, end));
    reserves.forEach((u, i) => {
      const { value, error } =
        i < first
          ? { value: atZero, error: order && MOMENT_ERROR * atZero }
          : tail && i >= end
            ? tail.at(u)
            : { value: middle.value[i - first], error: middle.error[i - first] };
      curve.value[i] = Math.min(value, atZero);
      curve.error[i] =
        error + value * (ROUNDINGS.afterGrid * ROUNDING + conditioning * Math.log(atZero / (curve.value[i] || atZero)));
    });
    return curve;
  };
}

/** The grids for ψ, integrated `order` times. */
export function ladderProblem({ claim, meanPremium, meanGain }: CompoundPoisson, order: 0 | RedOrder): GridProblem {
  const defect = meanGain / meanPremium;
  const atoms = claim.atoms();
  // Each atom puts a kink in ψ, through the term with one ladder height. That term is taken out, and added exactly.
  const atomExcess = stopLoss(atoms);
  const solve = (top: number, step: number): Nodes => {
    const count = Math.ceil(top / step) + PADDING;
    const end = count * step;
    const smooth = zeroAverages(count);
    for (const piece of claim.pieces) addPiece(smooth, piece, step);
    const kinked = averageExcess(atomAverages(atoms, step, count), step / meanPremium, atomExcess(end) / meanPremium);
    const rest = claim.pieces.length > 0 ? Math.max(excessMoment(claim, end) - atomExcess(end), 0) : 0;
    // This is ρ t.
    const tails = averageExcess(smooth, step / meanPremium, rest / meanPremium).map((tail, j) => tail + kinked[j]);

    // This is negative below the pole and positive above it.
    const balance = (tilt: number): number => Math.tanh(Math.log((Math.expm1(tilt) * onAxis(tails, tilt)) / defect));
    let high = 1 / count;
    while (balance(high) < 0 && high < MAX_TILT) high = Math.min(4 * high, MAX_TILT);
    const pole = balance(high) < 0 ? high : findRoot(balance, 0, high, POLE_PRECISION / count);
    const circle = circleFor(count, pole);
    const beyond = (k: number): number => excessMoment(claim, end, k + 1) / (meanPremium * step ** k);
    const numerator = order ? integratedTails(tails, defect, order, beyond) : tails;
    const values = onCircle(tails, circle.tilt, circle.size);
    const above = order ? onCircle(numerator, circle.tilt, circle.size) : values;
    for (let k = 0; k <= circle.size / 2; k++) {
      store(values, k, over(entry(above, k), minus(complex(defect), times(expm1(circle.point(k)), entry(values, k)))));
    }
    // The solution is at most ψ times the largest ratio of the numerators.
    const logBound = Math.log(numerator.reduce((max, term, j) => Math.max(max, term / tails[j] || 0), 1));
    const nodes = nodesFrom(values, circle, count, { logScale: 0, logBound, rounding: ROUNDINGS.onCircle });
    return {
      values: nodes.values.map((value, j) => (order ? value * step ** order : value - defect * kinked[j])),
      noise: (j) => nodes.noise(j) * step ** order,
      step,
      origin: order ? 0 : step / 2,
      isAveraged: order === 0,
      resolves: (reserve) => reserve >= NODES_BELOW * step,
    };
  };
  return {
    overhang: 0,
    hasAtoms: atoms.length > 0,
    known: order ? undefined : (reserve) => (defect * atomExcess(reserve)) / meanPremium,
    plan: (top) => {
      const step = firstStep(top, commonStep(kinksOf(claim, top), top / MAX_ALIGNED_CELLS) ?? top);
      return { cells: top / step, solve: (level) => solve(top, step / 2 ** level) };
    },
  };
}

/**
 * ρ E[(Y + M - j)₊^order; Y > j] / order!, for a ladder height Y and the maximal aggregate loss M after it, in cells.
 * `beyond(k)` is ρ E[(Y - j)₊^k] / k! at the end of the grid.
 */
function integratedTails(
  tails: Float64Array,
  defect: number,
  order: RedOrder,
  beyond: (k: number) => number,
): Float64Array {
  const once = new Float64Array(tails.length + 1);
  const twice = new Float64Array(tails.length + 1);
  const first = new Sum();
  const second = new Sum();
  once[tails.length] = first.add(beyond(1));
  second.add(order === 2 ? beyond(2) : 0);
  for (let j = tails.length - 1; j >= 0; j--) {
    once[j] = first.add(tails[j]);
    twice[j] = second.add((once[j] + once[j + 1]) / 2);
  }
  const mean = once[0] / defect;
  const halfSquare = (twice[0] + mean * once[0]) / defect;
  return tails.map((tail, j) => (order === 1 ? once[j] + mean * tail : twice[j] + mean * once[j] + halfSquare * tail));
}

/** The mean of E[(X - x)₊] over each cell, given its value at the end of the last. `width` is one cell, in its unit. */
function averageExcess({ mean, moment }: CellAverages, width: number, last: number): Float64Array {
  const averages = new Float64Array(mean.length);
  const excess = new Sum();
  excess.add(last);
  for (let j = mean.length - 1; j >= 0; j--) {
    averages[j] = excess.value + width * moment[j];
    excess.add(width * mean[j]);
  }
  return averages;
}

/** x ↦ Σ weight (value - x)₊, from sums of positive terms. */
function stopLoss(atoms: readonly { value: number; weight: number }[]): (x: number) => number {
  const values = Float64Array.from(atoms, ({ value }) => value);
  const mass = new Float64Array(atoms.length + 1);
  const excess = new Float64Array(atoms.length + 1);
  for (let i = atoms.length - 1; i >= 0; i--) {
    excess[i] = excess[i + 1] + mass[i + 1] * ((values[i + 1] ?? 0) - values[i]);
    mass[i] = mass[i + 1] + atoms[i].weight;
  }
  return (x) => {
    const next = countUpTo(values, x);
    return next < atoms.length ? excess[next] + mass[next] * (values[next] - x) : 0;
  };
}
