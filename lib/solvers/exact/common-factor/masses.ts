/**
 * A factor's distribution between two values, as weighted points. Its density is cheap beside an inner problem, so the
 * points are many enough for any interpolant to be integrated to about ten digits.
 */
import type { Factor } from "../../../dependence/factor.js";
import type { Atom, ChangeOfVariable } from "../../../distributions/distribution.js";
import { LEGENDRE } from "../../../numerics/gauss.js";
import { partition } from "../../../numerics/range.js";
import { countUpTo } from "../../../numerics/search.js";

/** One Gauss rule covers a span over which the logarithm of the density changes by no more than this. */
const MAX_LOG_CHANGE = 10;

/** A span is halved no more often than this, which ends the search for a point at which the density underflows. */
const MAX_HALVINGS = 30;

/** A span is left out where the density is below its peak by e to this power. */
const NEGLIGIBLE_LOG = 45;

/** The median of a very heavy tail can overflow, so it is capped here. */
const MAX_UNIT = 1e100;

/** The relative error of a sum over the points. */
export const MASS_ERROR = 1e-10;

/** The points lie in increasing order. */
export interface Masses {
  points: Atom[];
  total: number;
}

export class FactorMasses {
  private readonly known = new Map<string, Masses>();
  private readonly atomValues: Float64Array;
  private readonly pieces: Factor["pieces"];
  /** For an amount, the median of its positive values. It is interpolated in the logarithm of its sum with this. */
  readonly unit: number = 0;

  constructor(readonly factor: Factor) {
    this.atomValues = Float64Array.from(factor.atoms, ({ value }) => value);
    this.pieces = factor.pieces.map(({ weight, variable }) => {
      // Every tail has the same landmarks, and a density may itself be an integral.
      const atLandmarks = new Map(variable.landmarks.map((z) => [z, variable.logDensity(z)]));
      return { weight, variable: { ...variable, logDensity: (z) => atLandmarks.get(z) ?? variable.logDensity(z) } };
    });
    if (factor.role === "amount") this.unit = Math.min(quantileOf(this.between(0, Infinity), 0.5, "below"), MAX_UNIT);
  }

  positionOf(value: number): number {
    return this.unit > 0 ? Math.log1p(value / this.unit) : value;
  }

  valueAt(position: number): number {
    return this.unit > 0 ? this.unit * Math.expm1(position) : position;
  }

  /** The probability of exactly this value. */
  at(value: number): number {
    const last = countUpTo(this.atomValues, value) - 1;
    return this.atomValues[last] === value ? this.factor.atoms[last].weight : 0;
  }

  /** The distribution strictly between two values, which may be infinite. */
  between(from: number, to: number): Masses {
    const key = `${from} ${to}`;
    let masses = this.known.get(key);
    if (!masses) {
      const points = this.factor.atoms
        .slice(countUpTo(this.atomValues, from), countUpTo(this.atomValues, to))
        .filter(({ value }) => value < to);
      const { min, max } = this.factor;
      for (const { weight, variable } of from < max && to > min ? this.pieces : []) {
        const { coordinate, landmarks } = variable;
        const first = Math.max(from > min ? coordinate(from) : -Infinity, landmarks[0]);
        const last = Math.min(to < max ? coordinate(to) : Infinity, landmarks[landmarks.length - 1]);
        if (first < last) addGaussPoints(points, weight, variable, partition(first, last, landmarks));
      }
      points.sort((a, b) => a.value - b.value || 0);
      masses = { points, total: points.reduce((total, { weight }) => total + weight, 0) };
      this.known.set(key, masses);
    }
    return masses;
  }
}

/** The least point at which the masses reach this fraction of their total, counted from below or from above. */
export function quantileOf({ points, total }: Masses, fraction: number, side: "below" | "above"): number {
  let sum = 0;
  for (const { value, weight } of side === "below" ? points : points.toReversed()) {
    sum += weight;
    if (sum >= fraction * total) return value;
  }
  return points[side === "below" ? points.length - 1 : 0].value;
}

function addGaussPoints(
  points: Atom[],
  share: number,
  { value, logDensity }: ChangeOfVariable,
  breaks: number[],
): void {
  const logs = breaks.map((z) => logDensity(z));
  const floor = Math.max(...logs) - NEGLIGIBLE_LOG;
  const { nodes, weights } = LEGENDRE.fine;
  const cover = (from: number, to: number, logFrom: number, logTo: number, halvings: number): void => {
    if (!(Math.max(logFrom, logTo) + Math.log(Math.max(to - from, 1)) > floor)) return;
    const middle = (from + to) / 2;
    if (Math.abs(logFrom - logTo) > MAX_LOG_CHANGE && halvings < MAX_HALVINGS) {
      const logMiddle = logDensity(middle);
      cover(from, middle, logFrom, logMiddle, halvings + 1);
      cover(middle, to, logMiddle, logTo, halvings + 1);
      return;
    }
    for (const [i, node] of nodes.entries()) {
      const z = middle + (node * (to - from)) / 2;
      const weight = share * weights[i] * (to - from) * Math.exp(logDensity(z));
      if (weight > 0) points.push({ value: value(z), weight });
    }
  };
  for (let i = 1; i < breaks.length; i++) cover(breaks[i - 1], breaks[i], logs[i - 1], logs[i], 0);
}
