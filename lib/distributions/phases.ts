/** Building and joining phase-type representations. */
import type { PhaseRepresentation } from "./distribution.js";

/** The most phases that the matrix methods take. Their work grows with the cube of this. */
export const MAX_PHASES = 300;

/** The Erlang distribution: `count` phases in series, each left at `rate`. */
export function erlangPhases(count: number, rate: number): { count: number; build(): PhaseRepresentation } {
  const build = (): PhaseRepresentation => {
    const rates = new Float64Array(count * count);
    for (let i = 1; i < count; i++) rates[(i - 1) * count + i] = rate;
    const initial = new Float64Array(count).fill(1, 0, 1);
    return { size: count, rates, exits: new Float64Array(count).fill(rate, count - 1), initial };
  };
  return { count, build };
}

/** A mixture: a block-diagonal chain of all the `blocks`, which starts in each with the probability in `weights`. */
export function joinPhases(blocks: readonly PhaseRepresentation[], weights: readonly number[]): PhaseRepresentation {
  const size = blocks.reduce((total, block) => total + block.size, 0);
  const rates = new Float64Array(size * size);
  const exits = new Float64Array(size);
  const initial = new Float64Array(size);
  let first = 0;
  blocks.forEach((block, b) => {
    for (let i = 0; i < block.size; i++) {
      rates.set(block.rates.subarray(i * block.size, (i + 1) * block.size), (first + i) * size + first);
      exits[first + i] = block.exits[i];
      initial[first + i] = weights[b] * block.initial[i];
    }
    first += block.size;
  });
  return { size, rates, exits, initial };
}

/** `count` copies of a chain, each of which starts when the one before is absorbed. */
export function phasesInSeries(block: PhaseRepresentation, count: number): PhaseRepresentation {
  const onlyFirst = Array.from({ length: count }, (_, copy) => Number(copy === 0));
  const series = joinPhases(new Array<PhaseRepresentation>(count).fill(block), onlyFirst);
  for (let i = 0; i < series.size - block.size; i++) {
    const nextCopy = (Math.floor(i / block.size) + 1) * block.size;
    for (let j = 0; j < block.size; j++)
      series.rates[i * series.size + nextCopy + j] = series.exits[i] * block.initial[j];
    series.exits[i] = 0;
  }
  return series;
}
