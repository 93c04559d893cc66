/**
 * Ties: numbers that are equal on paper, but that rounding has set apart, such as 0.1 + 0.2 and 0.3. A claim at the
 * horizon, a wait at a threshold and a surplus of exactly 0 must not be decided by the last bit of a double.
 */

/**
 * Numbers that agree to this relative precision are equal. It is thousands of roundings, so it also covers inputs that
 * were converted to other units or typed to 13 digits, and it is far below the accuracy of any answer.
 */
export const TIE_TOLERANCE = 1e-12;

export function isTied(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= TIE_TOLERANCE * Math.min(Math.abs(a), Math.abs(b));
}

/** Whether a ≤ b, where a tie counts as equal. */
export function isAtMost(a: number, b: number): boolean {
  return a <= b || isTied(a, b);
}

/** The whole part of x, where 2.9999999999999996 counts as 3. */
export function floorWithTies(x: number): number {
  const nearest = Math.round(x);
  return isTied(x, nearest) ? nearest : Math.floor(x);
}

/** The tolerance of a tie between sums of this many positive terms, each of which may add a rounding. */
export function tieToleranceOfSum(terms: number): number {
  return TIE_TOLERANCE + terms * Number.EPSILON;
}
