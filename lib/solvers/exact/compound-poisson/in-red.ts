/**
 * The expected time and area in red over a finite horizon, on one lattice and for all reserves at once. In the units of seal.ts
 * they are ∫ P(S(t) > u + t) dt and ∫ E[(S(t) - u - t)₊] dt. Both follow from G(z) = ∫ E[z^(S(t) - t)] dt, in which
 * t is rounded down to a node for the time, and shared between two nodes for the area. Each step integrates exactly.
 */

import {
  type Complex,
  complex,
  entry,
  exp,
  expm1,
  minus,
  over,
  plus,
  scale,
  store,
  times,
} from "../../../numerics/complex.js";
import { sum } from "../../../numerics/sum.js";
import type { RedOrder } from "../../problems.js";
import { nodesFrom } from "../grids/circle.js";
import { centralShift, type LatticeSolution, type Load, roundingsFor, saddleFor, stepExponents } from "./seal.js";

/** For a smaller exponent the closed forms of `integrals` cancel, and this many terms of their series reach full precision. */
const SERIES_BELOW = 0.25;
const SERIES_TERMS = 13;

/** At the reserves `offset`, `offset` + 1, ..., for `offset` from 0 to 1, by a `horizon` in steps. */
export function redOnLattice(
  order: RedOrder,
  load: Load,
  count: number,
  horizon: number,
  offset: number,
): LatticeSolution {
  const steps = Math.floor(horizon + offset);
  const lead = Math.min(1 - offset, horizon);
  const transform = (s: Complex, exponent: Complex, logScale: number): Complex => {
    const between = order === 2 ? expm1(scale(s, -1)) : complex(0);
    /** From `start` for `length`, while the premium earned is `node` and a growing `fraction`. */
    const part = (start: number, length: number, node: number, fraction: number): Complex => {
      const log = minus(minus(scale(exponent, start), scale(s, node)), complex(logScale));
      const { mean, moment } = integrals(log, scale(exponent, length));
      return scale(plus(mean, times(between, plus(scale(mean, fraction), scale(moment, length)))), length);
    };
    const first = part(0, lead, 0, offset);
    if (steps === 0) return first;
    const ends = plus(first, part(steps - offset, horizon + offset - steps, steps, 0));
    // The whole steps are a geometric series, summed from its larger end.
    const growth = minus(exponent, s);
    const [largest, ratio] = growth.re > 0 ? [steps - 1, scale(growth, -1)] : [1, growth];
    return steps === 1
      ? ends
      : plus(ends, times(part(largest - offset, 1, largest, 0), over(expm1(scale(ratio, steps - 1)), expm1(ratio))));
  };
  return invert(order, load, count, { horizon, earned: steps, pace: 1, offset, transform });
}

/** When the whole premium is small beside a cell, as in `sealAcrossLattice`. The time's nodes are at 1/2, 3/2, ... */
export function redAcrossLattice(order: RedOrder, load: Load, count: number, pace: number): LatticeSolution {
  const transform = (s: Complex, exponent: Complex, logScale: number): Complex =>
    integrals(complex(-logScale), minus(exponent, centralShift(s, pace))).mean;
  return invert(order, load, count, { horizon: 1, earned: 0, pace, offset: 0, transform, isShifted: true });
}

interface RedScheme {
  horizon: number;
  earned: number;
  /** The cells of premium in a unit of time. */
  pace: number;
  offset: number;
  isShifted?: boolean;
  /** G e^-logScale at s = ln z. */
  transform(s: Complex, exponent: Complex, logScale: number): Complex;
}

function invert(order: RedOrder, load: Load, count: number, scheme: RedScheme): LatticeSolution {
  const { horizon, earned, pace, offset } = scheme;
  const { circle, logBound, trivial } = saddleFor(load, count, horizon, earned, scheme.isShifted ? pace : 0);
  const claims = horizon * sum(load);
  // A stop-loss premium is at most Chernoff's bound divided by the tilt. With hardly any tilt, a multiple of the mean serves.
  const bound = horizon * (order === 1 ? 1 : circle.limit * circle.size > 1 ? 1 / circle.limit : 8 * claims);
  if (trivial) return { ...trivial, noise: (j) => bound * trivial.noise(j) };

  const values = stepExponents(load, circle);
  const logScale = Math.max(horizon * values[0] - earned * circle.tilt, 0);
  const unit = Math.exp(-logScale);
  const drift = horizon * ((claims - pace * horizon) / 2 - offset) * unit;
  const reach = Math.abs(circle.tilt) * earned + horizon * Math.abs(values[0]);
  let cancelled = 0;
  for (let k = 0; k <= circle.size / 2; k++) {
    const s = circle.point(k);
    const sums = over(complex(1), expm1(s));
    const time = times(minus(scheme.transform(s, entry(values, k), logScale), complex(horizon * unit)), sums);
    store(values, k, order === 1 ? time : times(minus(times(exp(s), time), complex(drift)), sums));
    const size = Math.hypot(sums.re, sums.im);
    cancelled +=
      (2 / circle.size) * size * (order === 1 ? horizon * unit : horizon * unit * (1 + size) + Math.abs(drift));
  }
  const rounding = roundingsFor(load, reach);
  return nodesFrom(values, circle, count, { logScale, logBound: logBound + Math.log(bound), cancelled, rounding });
}

/** The integrals of e^(log + xt) and of t e^(log + xt), for t from 0 to 1. */
function integrals(log: Complex, x: Complex): { mean: Complex; moment: Complex } {
  const start = exp(log);
  const end = exp(plus(log, x));
  if (Math.abs(x.re) + Math.abs(x.im) > SERIES_BELOW) {
    const mean = over(minus(end, start), x);
    return { mean, moment: over(minus(end, mean), x) };
  }
  // This is (e^x - 1 - x) / x².
  let series = complex(0.5);
  for (let n = SERIES_TERMS; n > 2; n--) series = plus(complex(0.5), scale(times(series, x), 1 / n));
  const mean = plus(complex(1), times(x, series));
  return { mean: times(start, mean), moment: times(start, minus(mean, series)) };
}
