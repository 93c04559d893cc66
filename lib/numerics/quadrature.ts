/**
 * Globally adaptive Gauss quadrature. The panel with the largest error is halved until the total error meets the
 * tolerance. `breaks` run from one end of the range to the other, and must mark every narrow peak.
 */
import { Refusal } from "../checks/refusal.js";
import { type Curve, type Estimate, flatCurve, UNDERFLOW } from "./estimate.js";
import { LEGENDRE, type QuadratureRule, type RulePair, WITH_ENDS } from "./gauss.js";

/** The most halvings. A jump takes about 40, so an integrand that needs this many is noisy or oscillates without end. */
const MAX_PANELS = 2000;

/** @internal An integral did not reach its tolerance. A caller that can use fewer digits may try a looser one. */
export class QuadratureFailure extends Refusal {}

interface Span {
  from: number;
  to: number;
}

/** The integral of `f`, to a relative `tolerance`. With the default rules, `breaks` must mark every jump too. */
export function integrate(
  f: (x: number) => number,
  breaks: readonly number[],
  tolerance: number,
  rules: RulePair = LEGENDRE,
): Estimate {
  const measure = (from: number, to: number): Span & Estimate => {
    const apply = ({ nodes, weights }: QuadratureRule): number => {
      let mean = 0;
      for (let i = 0; i < nodes.length; i++) mean += weights[i] * f((from + to) / 2 + (nodes[i] * (to - from)) / 2);
      return mean * (to - from);
    };
    const value = apply(rules.fine);
    return { from, to, value, error: Math.abs(value - apply(rules.coarse)) };
  };
  return refine(breaks, measure, tolerance, (panels) => {
    let value = 0;
    let size = 0;
    let error = 0;
    let worst = 0;
    panels.forEach((panel, i) => {
      value += panel.value;
      size += Math.abs(panel.value);
      error += panel.error;
      if (panel.error > panels[worst].error) worst = i;
    });
    if (size === Infinity) return { value, error: size };
    return error <= tolerance * size + UNDERFLOW ? { value, error } : worst;
  });
}

/**
 * The integrals of all the entries of `f`, each to a relative `tolerance`. Entries that may cancel to 0 are given a
 * `floor`. Each may then have an absolute error of `tolerance` times the largest entry, or of `floor` if that is more.
 * `f` may return nothing where it is 0.
 */
export function integrateMany(
  f: (x: number) => ArrayLike<number> | undefined,
  length: number,
  breaks: readonly number[],
  tolerance: number,
  floor?: number,
): Curve {
  const measure = (from: number, to: number): Span & Curve => {
    const apply = ({ nodes, weights }: QuadratureRule): Float64Array => {
      const total = new Float64Array(length);
      for (let i = 0; i < nodes.length; i++) {
        const values = f((from + to) / 2 + (nodes[i] * (to - from)) / 2);
        const weight = weights[i] * (to - from);
        if (values) for (let j = 0; j < length; j++) total[j] += weight * values[j];
      }
      return total;
    };
    const value = apply(WITH_ENDS.fine);
    return { from, to, value, error: apply(WITH_ENDS.coarse).map((coarse, j) => Math.abs(coarse - value[j])) };
  };
  return refine(breaks, measure, tolerance, (panels) => {
    const total = flatCurve(length);
    const sizes = new Float64Array(length);
    for (const { value, error } of panels) {
      for (let j = 0; j < length; j++) {
        total.value[j] += value[j];
        total.error[j] += error[j];
        sizes[j] += Math.abs(value[j]);
      }
    }
    if (floor) sizes.fill(sizes.reduce((max, size) => Math.max(max, size), floor / tolerance));
    const j = total.error.findIndex((error, i) => !(error <= tolerance * sizes[i] + UNDERFLOW));
    return j < 0 ? total : panels.reduce((worst, { error }, i) => (error[j] > panels[worst].error[j] ? i : worst), 0);
  });
}

/** `assess` returns the result, or the index of the panel to halve. */
function refine<Panel extends Span, Result extends object>(
  breaks: readonly number[],
  measure: (from: number, to: number) => Panel,
  tolerance: number,
  assess: (panels: Panel[]) => Result | number,
): Result {
  const panels = breaks.slice(1).map((to, i) => measure(breaks[i], to));
  while (panels.length < MAX_PANELS + breaks.length) {
    const outcome = assess(panels);
    if (typeof outcome !== "number") return outcome;
    const { from, to } = panels[outcome];
    const middle = (from + to) / 2;
    panels.splice(outcome, 1, measure(from, middle), measure(middle, to));
  }
  throw new QuadratureFailure(
    `an integral did not reach a relative error of ${tolerance.toPrecision(1)}; try less extreme parameters`,
  );
}
