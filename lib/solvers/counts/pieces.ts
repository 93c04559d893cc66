/** A length cut at random into pieces, and how many whole units those pieces hold. Every term here is positive. */
import { TIE_TOLERANCE } from "../../numerics/ties.js";

/**
 * The distribution of Σ floor(piece / unit), as uniform cuts are made one at a time. A cut lowers that sum by 1 or leaves
 * it, with a probability that depends only on the sum: this is the recurrence of the B-splines, read as a Markov chain.
 * `grain` is 0 for a real length. It is 1 for a row of items, where all ways of sharing them out are equally likely.
 */
export class Pieces {
  count = 1;
  /** The sum is `whole` - i with probability `masses[i]`, for i from `low` to `high`. */
  readonly whole: number;
  readonly masses = [1];
  low = 0;
  high = 0;
  private readonly spare: number;

  constructor(
    private readonly length: number,
    private readonly unit: number,
    private readonly grain: 0 | 1,
  ) {
    ({ whole: this.whole, spare: this.spare } = divide(length, unit));
  }

  /** Makes one more cut, and drops masses below `floor`. */
  cut(floor: number): void {
    const { masses, whole, spare, unit } = this;
    const n = this.count++;
    const gaps = n * this.grain;
    const scale = 1 / (n * (this.length + gaps));
    masses[++this.high] = 0;
    for (let i = this.high - 1; i >= this.low; i--) {
      const mass = masses[i];
      masses[i + 1] += mass * ((whole - i) * ((n - 1 - i) * unit + (unit - spare) - gaps) * scale);
      masses[i] = mass * ((whole - i + n) * (spare + i * unit + gaps) * scale);
    }
    while (this.high > this.low && masses[this.high] < floor) this.high--;
    while (this.low < this.high && masses[this.low] < floor) this.low++;
  }
}

/** The whole units in a length, and what is left. 0.9 holds three of 0.3 exactly, whatever rounding says. */
export function divide(length: number, unit: number): { whole: number; spare: number } {
  const rest = length % unit;
  const isMultiple = Math.min(rest, unit - rest) <= TIE_TOLERANCE * length;
  return { whole: Math.round((isMultiple ? length : length - rest) / unit), spare: isMultiple ? 0 : rest };
}

/** Masses down to this fraction of the mode's are always summed, so that their total is exact to rounding. */
const SERIES_CUTOFF = 1e-19;

/** A buffer that `addOccupied` reuses and grows, since it is called in an inner loop. */
let relativeMasses = new Float64Array(1);

/**
 * Shares `units` out among `pieces`, and one piece more if `extra` is 1, with all ways equally likely. Adds `weight`
 * times the probability that j of the `pieces` get any, which is hypergeometric, to `into[origin + step j]`.
 */
export function addOccupied(
  { into, origin, step }: { into: Float64Array; origin: number; step: 1 | -1 },
  pieces: number,
  extra: 0 | 1,
  units: number,
  weight: number,
  floor: number,
): void {
  const max = Math.min(pieces, units);
  const min = Math.min(1 - extra, max);
  if (relativeMasses.length <= max) relativeMasses = new Float64Array(2 * max);
  const mode = Math.max(Math.min(Math.floor(((pieces + 1) * (units + 1)) / (pieces + units + extra + 1)), max), min);
  const cutoff = Math.min(floor / weight, SERIES_CUTOFF);
  let total = 1;
  let high = mode;
  let low = mode;
  relativeMasses[mode] = 1;
  for (; high < max && relativeMasses[high] >= cutoff; high++) {
    relativeMasses[high + 1] =
      relativeMasses[high] * (((pieces - high) * (units - high)) / ((high + 1) * (high + extra)));
    total += relativeMasses[high + 1];
  }
  for (; low > min && relativeMasses[low] >= cutoff; low--) {
    relativeMasses[low - 1] =
      relativeMasses[low] * ((low * (low - 1 + extra)) / ((pieces - low + 1) * (units - low + 1)));
    total += relativeMasses[low - 1];
  }
  const factor = weight / total;
  for (let j = low; j <= high; j++) into[origin + step * j] += factor * relativeMasses[j];
}
