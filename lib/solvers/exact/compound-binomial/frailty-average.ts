/**
 * The expectation, over a frailty, of a curve that decreases as the frailty grows, to a relative tolerance at each point.
 *
 * This is adaptive quadrature for a costly integrand. Each panel starts with no nodes: since the curve is monotone, its
 * values at the two ends bracket the panel's share. The panel with the largest error then gets a Gauss rule, or is halved
 * if it has one, until the tolerance is met. That takes a few hundred curves.
 */
import { Refusal } from "../../../checks/refusal.js";
import { FRAILTY_ERROR, type Frailty } from "../../../dependence/frailty.js";
import { addCurve, type Curve, flatCurve, UNDERFLOW } from "../../../numerics/estimate.js";
import { gaussPair, LEGENDRE, type QuadratureRule } from "../../../numerics/gauss.js";
import { partition } from "../../../numerics/range.js";

/** The relative tolerance, one digit past the nine of an answer. */
const TOLERANCE = 1e-10;

/** Each round refines one panel. An answer takes a few dozen, so after this many the integrand must be noisy. */
const MAX_ROUNDS = 500;

/** A panel with no more atoms than this is summed in full, which costs about as much as the 23 nodes of the two Gauss rules. */
const FEW_ATOMS = 24;

/** Past this many spacings from 0, neighbouring atoms are only a few dozen roundings apart, and count as continuous. */
const MAX_LATTICE_INDEX = 2 ** 48;

interface Panel {
  from: number;
  to: number;
  /** Its share of the average, with the error that it inherits from the curve. */
  share: Curve;
  /** The error of the bracket or of the rule, which more work can reduce. */
  quadratureError: Float64Array;
  bracketed: boolean;
}

/**
 * E[curveAt(max(S, first))] over the exponent S. The curve must be 0 from the last of `exponents` on, and smooth
 * between them, after the first.
 */
export function averageOverFrailty(
  frailty: Frailty,
  curveAt: (exponent: number) => Curve,
  exponents: readonly number[],
): Curve {
  const at = (z: number): Curve => curveAt(Math.max(frailty.exponent(z), exponents[0]));
  const edges = exponents.map((exponent) => edgeAt(frailty, frailty.coordinate(exponent)));
  const landmarks = frailty.landmarks.map((z) => edgeAt(frailty, z));
  const breaks = partition(edges[0], edges[edges.length - 1], [...edges, ...landmarks]);

  const first = curveAt(exponents[0]);
  const size = first.value.length;
  const belowFirst = flatCurve(size);
  let upper = first;
  let cdfBefore = frailty.cdf(breaks[0]);
  addCurve(belowFirst, first, cdfBefore);
  const panels: Panel[] = [];
  for (let i = 1; i < breaks.length; i++) {
    const cdfAfter = Math.max(cdfBefore, frailty.cdf(breaks[i]));
    const lower = cdfAfter > 0 ? at(breaks[i]) : upper;
    panels.push(bracket(breaks[i - 1], breaks[i], cdfAfter - cdfBefore, upper, lower));
    upper = lower;
    cdfBefore = cdfAfter;
  }

  for (let round = 0; round < MAX_ROUNDS; round++) {
    const total = flatCurve(size);
    const quadratureError = new Float64Array(size);
    addCurve(total, belowFirst);
    for (const panel of panels) {
      addCurve(total, panel.share);
      for (let i = 0; i < size; i++) quadratureError[i] += panel.quadratureError[i];
    }
    const excess = quadratureError.map((each, i) => each / (TOLERANCE * total.value[i] + UNDERFLOW));
    const point = excess.reduce((worst, each, i) => (each > excess[worst] ? i : worst), 0);
    if (excess[point] <= 1) {
      const error = total.error.map((each, i) => each + quadratureError[i] + FRAILTY_ERROR * total.value[i]);
      return { value: total.value.map((value) => Math.min(value, 1)), error };
    }
    const worst = panels.reduce(
      (found, panel, i) => (panel.quadratureError[point] > panels[found].quadratureError[point] ? i : found),
      0,
    );
    const { from, to, bracketed } = panels[worst];
    const cuts = bracketed ? [from, to] : [from, edgeAt(frailty, (from + to) / 2), to];
    panels.splice(worst, 1, ...cuts.slice(1).map((end, i) => measure(frailty, at, size, cuts[i], end)));
  }
  throw new Refusal(
    `the average over the frailty did not reach a relative error of ${TOLERANCE}; try less extreme parameters, or method "simulation" with a horizon`,
  );
}

/** On a lattice, panels end halfway between atoms: this is the edge that follows the last atom at or below `z`. */
function edgeAt({ spacing }: Frailty, z: number): number {
  return spacing > 0 && z / spacing < MAX_LATTICE_INDEX ? (Math.floor(z / spacing) + 0.5) * spacing : z;
}

function bracket(from: number, to: number, mass: number, upper: Curve, lower: Curve): Panel {
  const share = flatCurve(upper.value.length);
  addCurve(share, upper, mass / 2);
  addCurve(share, lower, mass / 2);
  const quadratureError = upper.value.map((value, i) => (mass * Math.abs(value - lower.value[i])) / 2);
  return { from, to, share, quadratureError, bracketed: true };
}

function measure(frailty: Frailty, at: (z: number) => Curve, size: number, from: number, to: number): Panel {
  const apply = ({ nodes, weights }: QuadratureRule): Curve => {
    const share = flatCurve(size);
    nodes.forEach((node, i) => {
      const z = (from + to) / 2 + (node * (to - from)) / 2;
      const mass = weights[i] * (to - from) * frailty.density(z);
      if (mass > 0) addCurve(share, at(z), mass);
    });
    return share;
  };
  const { spacing } = frailty;
  const atoms = spacing > 0 && from / spacing < MAX_LATTICE_INDEX ? Math.round((to - from) / spacing) : Infinity;
  if (atoms <= FEW_ATOMS) {
    const nodes = Array.from({ length: atoms }, (_, i) => (2 * i + 1 - atoms) / atoms);
    const share = apply({ nodes, weights: nodes.map(() => 1 / atoms) });
    return { from, to, share, quadratureError: new Float64Array(size), bracketed: false };
  }
  const rules = atoms === Infinity ? LEGENDRE : gaussPair(atoms);
  const share = apply(rules.fine);
  const quadratureError = apply(rules.coarse).value.map((value, i) => Math.abs(value - share.value[i]));
  return { from, to, share, quadratureError, bracketed: false };
}
