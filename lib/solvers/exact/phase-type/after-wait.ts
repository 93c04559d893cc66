/**
 * The row v E[e^(ΛcA - δA); A in a band], for a chain with generator Λ, the premium rate c and a wait A. It gives the phase in
 * which the claims pass the level at which the wait began. Each way below adds only positive terms, so a tiny entry keeps its digits.
 */
import type { WorkLimit } from "../../../checks/work.js";
import { expectations, type Interval } from "../../../distributions/expectation.js";
import type { WalkState } from "../../../models/forms/markov-walk.js";
import type { Curve } from "../../../numerics/estimate.js";
import { type MarkovChain, type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../../../numerics/matrix-exponential.js";

/** About how many products of two matrices a matrix exponential takes, and of a row and a matrix a quadrature. */
const MATRIX_PRODUCTS = 20;
const ROW_PRODUCTS_PER_QUADRATURE = 2000;

type RowMap = (row: Float64Array) => Curve;

/** The chain of one step of the iteration. `decayFor` gives δ, and `minRate` keeps the uniformisation the same at each step. */
export interface WaitSetting {
  chain: MarkovChain;
  minRate: number;
  decayFor(premium: number): number;
  /** Whether several rows share each band, which makes it worth building a matrix for the band. */
  sharesBands: boolean;
  work: WorkLimit;
}

/** The steps that share a band of waits must share the `Interval` object too, unless it is the whole line. */
export function afterWaitFor(setting: WaitSetting): (row: Float64Array, state: WalkState, waits: Interval) => Curve {
  const { chain, minRate, sharesBands, work } = setting;
  work.declare(MATRIX_PRODUCTS * chain.size ** 3, chain.size ** 2);
  const exponential = new MatrixExponential(chain, minRate);
  const known = new Map<Interval, RowMap>();
  return (row, state, waits) => {
    const rate = state.wait.exponentialRate;
    const isWhole = waits.from === 0 && waits.to === Infinity;
    if (!rate || !(isWhole || sharesBands)) return byQuadrature(setting, exponential, state, waits, row);
    const map = known.get(waits) ?? forExponentialWait(setting, exponential, state.premium, rate, waits);
    if (!isWhole) known.set(waits, map);
    return map(row);
  };
}

function byQuadrature(
  { decayFor, work }: WaitSetting,
  exponential: MatrixExponential,
  { premium, wait }: WalkState,
  waits: Interval,
  row: Float64Array,
): Curve {
  work.declare(ROW_PRODUCTS_PER_QUADRATURE * row.length ** 2, 0);
  const decay = decayFor(premium);
  const path = new StateProbabilities(exponential, row);
  const after = (time: number): Float64Array | undefined => {
    const factor = decay > 0 ? Math.exp(-decay * time) : 1;
    return factor > 0 ? path.at(premium * time).map((entry) => entry * factor) : undefined;
  };
  return expectations(wait, after, row.length, waits);
}

/**
 * An exponential wait of rate λ has no memory, so the row first moves to the start of the band. From there the mean is
 * λ (λ + δ - cΛ)⁻¹ if the band has no end. Otherwise the wait moves the chain into a second copy, where it stays, and the mean
 * is what that copy holds at the end of the band.
 */
function forExponentialWait(
  { chain, decayFor, work }: WaitSetting,
  exponential: MatrixExponential,
  premium: number,
  rate: number,
  { from, to }: Interval,
): RowMap {
  const { size } = chain;
  const decay = decayFor(premium);
  const copies = to < Infinity ? 2 : 1;
  const whole = copies * size;
  work.declare(copies > 1 ? MATRIX_PRODUCTS * whole ** 3 : size ** 3 / 3, whole ** 2);
  const inTime: MarkovChain = { size: whole, rates: new Float64Array(whole ** 2), exits: new Float64Array(whole) };
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) inTime.rates[i * whole + j] = premium * chain.rates[i * size + j];
    inTime.exits[i] = premium * chain.exits[i] + decay;
    if (copies > 1) inTime.rates[i * whole + size + i] = rate;
  }
  const frozen = copies > 1 ? new MatrixExponential(inTime) : undefined;
  const inverse = frozen ? undefined : resolvent(inTime, -rate);
  const survival = Math.exp(-(rate + decay) * from);
  return (row) => {
    const start = new Float64Array(whole);
    start.set(from > 0 ? new StateProbabilities(exponential, row).at(premium * from).subarray(0, size) : row);
    const value = frozen
      ? new StateProbabilities(frozen, start).at(to - from).slice(size, whole)
      : (inverse as Resolvent).left(start).map((entry) => entry * rate);
    return { value: value.map((entry) => entry * survival), error: new Float64Array(size) };
  };
}
