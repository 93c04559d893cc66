/**
 * Ruin for ever in the compound Poisson model, for any claim law: the formula of Pollaczek and Khinchine.
 *
 * The deepest fall is a geometric sum of ladder heights, whose density is P(X > x) / μ. With ρ = λμ/c, and t(z) the
 * generating function of the heights' tail on a lattice, that of ψ is ρ t(z) / (1 - ρ + ρ (1 - z) t(z)). It is read on
 * a circle just inside its pole, which gives the largest reserve its relative accuracy however small ψ is. Heights past
 * the grid ruin for certain, so capping them there changes nothing, and gives a heavy tail a pole too.
 * The integrals of ψ solve the same renewal equation, with another numerator.
 */

import { addPiece, atomAverages, type CellAverages, kinksOf, zeroAverages } from "../../../distributions/cells.js";
import { excessMoment, expectation } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { commonStep } from "../../../numerics/common-step.js";
import { complex, entry, expm1, minus, over, store, times } from "../../../numerics/complex.js";
import { type Curve, type Estimate, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { onAxis, onCircle } from "../../../numerics/fourier.js";
import { findRoot } from "../../../numerics/roots.js";
import { countUpTo } from "../../../numerics/search.js";
import { Sum } from "../../../numerics/sum.js";
import { cramerConstant, lundbergRoot } from "../../lundberg.js";
import type { RedOrder } from "../../problems.js";
import { circleFor, firstStep, MAX_TILT, nodesFrom } from "./circle.js";
import { GridExtrapolation, type GridProblem, type Nodes, PADDING } from "./grid.js";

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
  const beyond = walk.claim.abscissa > 0 ? exponentialTail(walk, order, tolerance) : undefined;
  const [mean, second] = [1, 2].map((k) => (k <= order ? excessMoment(walk.claim, 0, k + 1) / walk.meanGain : 0));
  const atZero = [walk.meanClaim / walk.meanPremium, mean, second + mean ** 2][order];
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
          ? { value: atZero, error: order && 1e-11 * atZero }
          : tail && i >= end
            ? tail.at(u)
            : { value: middle.value[i - first], error: middle.error[i - first] };
      curve.value[i] = Math.min(value, atZero);
      curve.error[i] = error + value * (32 * ROUNDING + conditioning * Math.log(atZero / (curve.value[i] || atZero)));
    });
    return curve;
  };
}

export function ladderProblem({ claim, meanPremium, meanGain }: CompoundPoisson, order: 0 | RedOrder = 0): GridProblem {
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

    const balance = (tilt: number): number => Math.tanh(Math.log((Math.expm1(tilt) * onAxis(tails, tilt)) / defect));
    let high = 1 / count;
    while (balance(high) < 0 && high < MAX_TILT) high = Math.min(4 * high, MAX_TILT);
    const pole = balance(high) < 0 ? high : findRoot(balance, 0, high, 0.01 / count);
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
    const nodes = nodesFrom(values, circle, count, { logScale: 0, logBound, rounding: 8 });
    return {
      values: nodes.values.map((value, j) => (order ? value * step ** order : value - defect * kinked[j])),
      noise: (j) => nodes.noise(j) * step ** order,
      step,
      origin: order ? 0 : step / 2,
      isAveraged: order === 0,
      resolves: (reserve) => reserve >= 3 * step,
    };
  };
  return {
    overhang: 0,
    isSmooth: atoms.length === 0,
    known: order ? undefined : (reserve) => (defect * atomExcess(reserve)) / meanPremium,
    plan: (top) => {
      const step = firstStep(top, commonStep(kinksOf(claim, top), top / 256) ?? top);
      return { cells: top / step, solve: (level) => solve(top, step / 2 ** level) };
    },
  };
}

/**
 * ρ E[(Y + M - j)₊^order; Y > j] / order!, for a ladder height Y and the fall M that follows it, in cells.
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
function averageExcess({ flat, leaning }: CellAverages, width: number, last: number): Float64Array {
  const averages = new Float64Array(flat.length);
  const excess = new Sum();
  excess.add(last);
  for (let j = flat.length - 1; j >= 0; j--) {
    averages[j] = excess.value + width * leaning[j];
    excess.add(width * flat[j]);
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

interface Tail {
  from: number;
  at(reserve: number): Estimate;
}

/**
 * With a light tail, ψ(u) e^Ru is a weighted mean of its own past. Once it has stayed near its limit C for longer than
 * a tilted claim reaches, it stays there, and no grid is needed. This looks for such a stretch below a given reserve.
 */
function exponentialTail(walk: CompoundPoisson, order: number, tolerance: number): (top: number) => Tail | undefined {
  const root = lundbergRoot(walk);
  if (root.value > 0.999 * walk.claim.abscissa) return () => undefined;
  const constant = cramerConstant(walk, root);
  const grid = new GridExtrapolation(ladderProblem(walk), tolerance / 8);
  const memory = (lag: number): number => {
    const far = expectation(
      walk.claim,
      (x, logWeight) => (x < Infinity ? Math.exp(logWeight + root.value * x) * (x - lag) ** 2 : 0),
      { from: lag, to: Infinity },
      1e-3,
    );
    return (2 * root.value * far.value) / walk.meanGain;
  };
  let lag = 4 * walk.claim.inverseSurvival(walk.claim.survival(0) / 2);
  let found: Tail | undefined;
  return (top) => {
    for (; !found && 2 * lag < top && root.value * lag < 300; lag *= 2) {
      let spread = memory(lag);
      if (spread > tolerance / 4) continue;
      const probes = Float64Array.from({ length: 64 }, (_, k) => lag * (1 + Math.sqrt(k / 63)));
      const { value, error } = grid.at(probes);
      spread += Math.max(
        ...probes.map((u, k) => {
          const limit = constant.value * Math.exp(-root.value * u);
          return (2 * Math.abs(value[k] - limit) + error[k]) / limit;
        }),
      );
      if (spread > tolerance / 2) continue;
      const at = (u: number): Estimate => {
        const value = (constant.value / root.value ** order) * Math.exp(-root.value * u);
        return {
          value,
          error: value * (spread + constant.error / constant.value + root.error * (u + order / root.value)) + UNDERFLOW,
        };
      };
      found = { from: 2 * lag, at };
    }
    return found;
  };
}
