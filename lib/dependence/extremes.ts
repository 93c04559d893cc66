/** The two ends of positive dependence. */

export interface Independent {
  kind: "independent";
}

/** Everything moves as one. Heilpern calls it strict dependence. */
export interface Comonotonic {
  kind: "comonotonic";
}

export function independent(): Independent {
  return { kind: "independent" };
}

export function comonotonic(): Comonotonic {
  return { kind: "comonotonic" };
}
