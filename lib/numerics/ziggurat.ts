/** Exponential variables in bulk, by Marsaglia and Tsang's ziggurat. Nearly all take 32 random bits and one product. */
import type { Random } from "./random.js";

const LAYERS = 256;
const EDGE = 7.69711747013105;
const AREA = 0.003949659822581557;

/** The right end of each layer, from the base up, and the density there. */
const ENDS = new Float64Array(LAYERS + 1);
ENDS.set([AREA * Math.exp(EDGE), EDGE]);
for (let i = 2; i < LAYERS; i++) ENDS[i] = -Math.log(AREA / ENDS[i - 1] + Math.exp(-ENDS[i - 1]));
const HEIGHTS = ENDS.map((end) => Math.exp(-end));
const STEPS = ENDS.map((end) => end * 2 ** -24);

/** Each has 24 bits within its layer, which is fine for sums, but too coarse to be turned back into a far quantile. */
export function fillExponentials(random: Random, buffer: Float64Array, words: Int32Array, mean: number): void {
  random.fillBits(words);
  for (let i = 0; i < buffer.length; i++) {
    const layer = words[i] & 255;
    const x = ((words[i] >>> 8) + 0.5) * STEPS[layer];
    buffer[i] = mean * (x < ENDS[layer + 1] ? x : atEdge(random, layer, x));
  }
}

function atEdge(random: Random, layer: number, x: number): number {
  if (layer === 0) return EDGE + random.exponential();
  const height = HEIGHTS[layer] + random.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
  return height < Math.exp(-x) ? x : random.exponential();
}
