/** Weighted sums of a branch's past rows. A row holds one value for each reserve, and the premium shifts it as time passes. */
import type { Lags } from "./network.js";

/** Entry j of the term is `weight` times the row at j + `shift`. The row has `length` entries in use. */
export interface ShiftedRow {
  row: Float64Array;
  length: number;
  shift: number;
  weight: number;
}

/** A shift by a fraction of a cell interpolates through this many nodes. */
export const STENCIL = 6;

/** Adds the terms to the first `count` entries of `target`. */
export function addTerms(target: Float64Array, count: number, terms: readonly ShiftedRow[]): void {
  const whole: ShiftedRow[] = [];
  for (const term of terms) {
    if (term.weight === 0) continue;
    if (Number.isInteger(term.shift)) whole.push(term);
    else addInterpolated(target, count, term);
  }
  // Four at a time, which saves most of the loads and stores of the target.
  for (let i = 0; i < whole.length; i += 4) {
    const none = { ...whole[i], weight: 0 };
    if (i + 2 < whole.length) addFour(target, 0, count, whole[i], whole[i + 1], whole[i + 2], whole[i + 3] ?? none);
    else addTwo(target, 0, count, whole[i], whole[i + 1] ?? none);
  }
}

function addTwo(target: Float64Array, from: number, to: number, a: ShiftedRow, b: ShiftedRow): void {
  const { row: rowA, weight: weightA } = a;
  const { row: rowB, weight: weightB } = b;
  const shiftA = a.shift | 0;
  const shiftB = b.shift | 0;
  for (let j = from; j < to; j++) target[j] += weightA * rowA[j + shiftA] + weightB * rowB[j + shiftB];
}

function addFour(
  target: Float64Array,
  from: number,
  to: number,
  a: ShiftedRow,
  b: ShiftedRow,
  c: ShiftedRow,
  d: ShiftedRow,
): void {
  const { row: rowA, weight: weightA } = a;
  const { row: rowB, weight: weightB } = b;
  const { row: rowC, weight: weightC } = c;
  const { row: rowD, weight: weightD } = d;
  const shiftA = a.shift | 0;
  const shiftB = b.shift | 0;
  const shiftC = c.shift | 0;
  const shiftD = d.shift | 0;
  for (let j = from; j < to; j++) {
    target[j] +=
      weightA * rowA[j + shiftA] +
      weightB * rowB[j + shiftB] +
      (weightC * rowC[j + shiftC] + weightD * rowD[j + shiftD]);
  }
}

/** The weights of the first `nodes` whole numbers, from 0, in Lagrange's formula at `position`. */
export function lagrangeWeights(position: number, nodes = STENCIL): number[] {
  const weights: number[] = [];
  for (let i = 0; i < nodes; i++) {
    let weight = 1;
    for (let other = 0; other < nodes; other++) if (other !== i) weight *= (position - other) / (i - other);
    weights.push(weight);
  }
  return weights;
}

/** The nodes lie on both sides of the point, except near the ends of the row, which they do not pass. */
function addInterpolated(target: Float64Array, count: number, { row, length, shift, weight }: ShiftedRow): void {
  const first = Math.floor(shift) - (STENCIL / 2 - 1);
  const add = (from: number, to: number, offset: number): void => {
    const terms = lagrangeWeights(shift - offset).map((each, i) => ({
      row,
      length,
      shift: offset + i,
      weight: weight * each,
    }));
    addFour(target, from, to, terms[0], terms[1], terms[2], terms[3]);
    addTwo(target, from, to, terms[4], terms[5]);
  };
  const from = Math.max(-first, 0);
  const to = Math.min(length - STENCIL - first + 1, count);
  for (let j = 0; j < from; j++) add(j, j + 1, -j);
  add(from, to, first);
  for (let j = to; j < count; j++) add(j, j + 1, length - STENCIL - j);
}

/** The lags at which a row is used one by one, and how many rows must be kept for them. */
export function directLags(branch: Lags): { lags: number[]; depth: number } {
  if (branch.direct) return branch.direct;
  const { weights, geometric } = branch;
  const { first = Infinity, last = 0 } = geometric ?? {};
  // A geometric run that reaches the last lag never has to drop a row: those weights go on past the cutoff.
  const isEndless = geometric && last >= weights.length - 2;
  const lags: number[] = [];
  for (let lag = 1; lag < weights.length; lag++)
    if (weights[lag] !== 0 && (lag < first || (lag > last && !isEndless))) lags.push(lag);
  branch.direct = { lags, depth: 1 + Math.max(lags.at(-1) ?? 0, geometric ? (isEndless ? first : last + 1) : 0) };
  return branch.direct;
}

export class PastRows {
  private readonly lags: number[];
  private readonly depth: number;
  private readonly rows: Float64Array[] = [];
  /** The sum over a geometric run of lags, at the last step, and room for the next. */
  private runs: Float64Array[];

  /** Row n has `lengthAt(n)` entries. In one step, the rows move by `pace` cells and are multiplied by e^-`decay`. */
  constructor(
    private readonly branch: Lags,
    private readonly lengthAt: (step: number) => number,
    private readonly pace: number,
    private readonly decay: number,
  ) {
    ({ lags: this.lags, depth: this.depth } = directLags(branch));
    this.runs = branch.geometric ? [0, 1].map(() => new Float64Array(lengthAt(0))) : [];
  }

  /** The row of a step, to be written once the sum for that step has been taken. Row 0 is kept to the end. */
  row(step: number): Float64Array {
    const place = step && 1 + (step % this.depth);
    this.rows[place] ??= new Float64Array(this.lengthAt(step));
    return this.rows[place];
  }

  /** A row of `lag` steps before `step`, as it counts at `step`. */
  term(row: Float64Array, step: number, lag: number, weight: number): ShiftedRow {
    const length = this.lengthAt(step - lag);
    return { row, length, shift: lag * this.pace, weight: weight * Math.exp(-this.decay * lag) };
  }

  /** The terms of the sum at a step. It is called once for each step, in order. */
  terms(step: number): ShiftedRow[] {
    const { weights, atStart, geometric } = this.branch;
    const past = (lag: number, weight: number): ShiftedRow => this.term(this.row(step - lag), step, lag, weight);
    const terms = step > 0 && step < atStart.length ? [past(step, atStart[step])] : [];
    for (const lag of this.lags) {
      if (lag >= step) break;
      terms.push(past(lag, weights[lag]));
    }
    if (!geometric || step <= geometric.first) return terms;

    // The row that leaves the run is smaller than those in it, since less time was left then, so no digits cancel.
    const { first, last, ratio } = geometric;
    const [before, now] = this.runs;
    const changes = [this.term(before, step, 1, ratio), past(first, weights[first])];
    if (last + 1 < Math.min(step, this.depth)) changes.push(past(last + 1, -ratio * weights[last]));
    addTerms(now.fill(0, 0, this.lengthAt(step)), this.lengthAt(step), changes);
    this.runs = [now, before];
    return [...terms, this.term(now, step, 0, 1)];
  }
}
