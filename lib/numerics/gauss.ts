/**
 * Gauss rules for the average of a function over [-1, 1], or over the midpoints of `cells` equal parts of it.
 * The second kind sums a smooth function over a million integers from a dozen values.
 */

/**
 * The numbers of nodes. The fine rule is exact to degree 25, and both coarse ones to degree 19. So by the time that a
 * coarse rule meets a tolerance, the fine one is several digits better.
 */
const FINE_ORDER = 13;
const COARSE_ORDER = 10;
const LOBATTO_ORDER = 11;

/** Bisection for a node stops at this step, which is below the spacing of doubles at every node but 0. */
const NODE_PRECISION = 1e-18;

/** Newton's method starts with about one correct digit of a Lobatto node, and each step doubles the digits. */
const NEWTON_STEPS = 8;

export interface QuadratureRule {
  nodes: number[];
  /** They sum to 1. */
  weights: number[];
}

/** The rule with `order` nodes, exact for polynomials of degree below twice that. `cells` must exceed `order`. */
export function gaussRule(order: number, cells = Infinity): QuadratureRule {
  // The orthogonal polynomials (Gram's, or Legendre's in the limit) obey p[k+1] = x p[k] - b[k] p[k-1].
  const b = Array.from({ length: order }, (_, k) => (k * k * (1 - (k / cells) ** 2)) / (4 * k * k - 1));
  // By Sturm's theorem, the sign changes in p[0], ..., p[order] count the zeros of p[order] above x.
  const zerosAbove = (x: number): number => {
    let count = 0;
    for (let k = 0, ratio = 1; k < order; k++) {
      ratio = x - b[k] / ratio || Number.MIN_VALUE;
      if (ratio < 0) count++;
    }
    return count;
  };
  const nodes = Array.from({ length: order }, (_, i) => {
    let x = 0;
    for (let step = 0.5; step > NODE_PRECISION; step /= 2) x += zerosAbove(x) >= order - i ? step : -step;
    return x;
  });
  const weights = nodes.map((x) => {
    let before = 0;
    let current = 1;
    let squares = 1;
    for (let k = 1; k < order; k++) {
      const next = (x * current - Math.sqrt(b[k - 1]) * before) / Math.sqrt(b[k]);
      before = current;
      current = next;
      squares += current * current;
    }
    return 1 / squares;
  });
  return { nodes, weights };
}

/** A rule, and one of lower order. Their difference is a cautious estimate of the largest absolute error of the first. */
export interface RulePair {
  fine: QuadratureRule;
  coarse: QuadratureRule;
}

export function gaussPair(cells = Infinity): RulePair {
  return { fine: gaussRule(FINE_ORDER, cells), coarse: gaussRule(COARSE_ORDER, cells) };
}

export const LEGENDRE: RulePair = gaussPair();

/** Lobatto's rule, which has a node at each end: the others are the zeros of the derivative of Legendre's polynomial. */
function lobattoRule(order: number): QuadratureRule {
  const degree = order - 1;
  const legendre = (x: number): [number, number] => {
    let before = 1;
    let current = x;
    for (let k = 2; k <= degree; k++) {
      const next = ((2 * k - 1) * x * current - (k - 1) * before) / k;
      before = current;
      current = next;
    }
    return [before, current];
  };
  const nodes = Array.from({ length: order }, (_, i) => {
    let x = -Math.cos((Math.PI * i) / degree);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const [before, current] = legendre(x);
      x -= (x * current - before) / (order * current);
    }
    return x;
  });
  return { nodes, weights: nodes.map((x) => 1 / (order * degree * legendre(x)[1] ** 2)) };
}

/** Gauss rules have no node at the ends of a panel, so two of them can both miss a jump there. Lobatto's rule sees it. */
export const WITH_ENDS: RulePair = { fine: LEGENDRE.fine, coarse: lobattoRule(LOBATTO_ORDER) };
