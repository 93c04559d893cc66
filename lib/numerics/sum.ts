/** A running sum whose error stays at two roundings, however many terms of one sign it has (Kahan's method). */
export class Sum {
  value = 0;
  private compensation = 0;

  add(term: number): number {
    const corrected = term - this.compensation;
    const next = this.value + corrected;
    this.compensation = next - this.value - corrected;
    this.value = next;
    return next;
  }

  clear(): void {
    this.value = 0;
    this.compensation = 0;
  }
}

export function sum(terms: Iterable<number>): number {
  const total = new Sum();
  for (const term of terms) total.add(term);
  return total.value;
}

/** `weights` rescaled to sum to 1. */
export function normalized(weights: readonly number[]): number[] {
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}
