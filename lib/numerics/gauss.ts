/**
 * Gauss rules for the average of a function over [-1, 1], or over the midpoints of `cells` equal parts of it.
 * The second kind sums a smooth function over a million integers from a dozen values.
 */

export interface QuadratureRule {
  nodes: number[];
  /** They sum to 1. */
  weights: number[];
}

/** The rule with `order` nodes, exact for polynomials of degree below twice that. `cells` must exceed `order`. */
export function gaussRule(order: number, cells = Infinity): QuadratureRule {
  // The orthogonal polynomials (Gram's, or Legendre's in the limit) obey p[k+1] = x p[k] - b[k] p[k-1].
  const b = Array.from({ length: order }, (_, k) => (k * k * (1 - (k / cells) ** 2)) / (4 * k * k - 1));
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
    for (let step = 0.5; step > 1e-18; step /= 2) x += zerosAbove(x) >= order - i ? step : -step;
    return x;
  });
  const weights = nodes.map((x) => {
    let before = 0;
    let current = 1;
    let squares = 1;
    for (let k = 1; k < order; k++) {
      [before, current] = [current, (x * current - Math.sqrt(b[k - 1]) * before) / Math.sqrt(b[k])];
      squares += current * current;
    }
    return 1 / squares;
  });
  return { nodes, weights };
}

/** A rule, and a weaker one whose distance from it bounds its error. */
export interface RulePair {
  fine: QuadratureRule;
  coarse: QuadratureRule;
}

export function gaussPair(cells = Infinity): RulePair {
  return { fine: gaussRule(13, cells), coarse: gaussRule(10, cells) };
}

export const LEGENDRE: RulePair = gaussPair();

/** Lobatto's rule, which has a node at each end: the others are the zeros of the derivative of Legendre's polynomial. */
function lobattoRule(order: number): QuadratureRule {
  const degree = order - 1;
  const legendre = (x: number): [number, number] => {
    let before = 1;
    let current = x;
    for (let k = 2; k <= degree; k++) [before, current] = [current, ((2 * k - 1) * x * current - (k - 1) * before) / k];
    return [before, current];
  };
  const nodes = Array.from({ length: order }, (_, i) => {
    let x = -Math.cos((Math.PI * i) / degree);
    for (let step = 0; step < 8; step++) {
      const [before, current] = legendre(x);
      x -= (x * current - before) / (order * current);
    }
    return x;
  });
  return { nodes, weights: nodes.map((x) => 1 / (order * degree * legendre(x)[1] ** 2)) };
}

/** Two Gauss rules both miss a steep step that hugs the end of a panel. This pair does not. */
export const WITH_ENDS: RulePair = { fine: LEGENDRE.fine, coarse: lobattoRule(11) };
