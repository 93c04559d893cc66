/** A ratio this close to a fraction equals it. That allows about twenty roundings in the values and their quotient. */
const RATIO_TOLERANCE = 2e-15;

/** The largest step of which all `values` are whole multiples, to rounding. It is undefined if that is below `min`. */
export function commonStep(values: Iterable<number>, min: number): number | undefined {
  let step = 0;
  for (const value of values) {
    if (value === 0) continue;
    step ||= value;
    // The convergents of the ratio's continued fraction are the only fractions that can match it.
    const ratio = value / step;
    let before = 0;
    let divisor = 1;
    let rest = ratio;
    while (
      step / divisor >= min &&
      Math.abs(ratio * divisor - Math.round(ratio * divisor)) > RATIO_TOLERANCE * ratio * divisor
    ) {
      rest = 1 / (rest % 1);
      const next = Math.floor(rest) * divisor + before;
      before = divisor;
      divisor = next;
    }
    step /= divisor;
    if (!(step >= min)) return undefined;
  }
  return step || undefined;
}
