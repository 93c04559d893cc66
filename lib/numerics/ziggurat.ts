/** Exponential variables in bulk, by Marsaglia and Tsang's ziggurat. Nearly all take 32 random bits and one product. */
import type { Random } from "./random.js";

/** The low 8 bits of a word pick the layer. For that many layers of equal AREA, the base layer's tail starts at EDGE. */
const LAYERS = 256;
const EDGE = 7.69711747013105;
const AREA = 0.003949659822581557;

/** The right end of each layer, from the base up, and the density there. */
const ENDS = new Float64Array(LAYERS + 1);
ENDS.set([AREA * Math.exp(EDGE), EDGE]);
for (let i = 2; i < LAYERS; i++) ENDS[i] = -Math.log(AREA / ENDS[i - 1] + Math.exp(-ENDS[i - 1]));
const HEIGHTS = ENDS.map((end) => Math.exp(-end));
const STEPS = ENDS.map((end) => end * 2 ** -24);

/** Fills `buffer`. A draw has 24 random bits within its layer: enough for sums, but too coarse to map to a far quantile. */
export function fillExponentials(random: Random, buffer: Float64Array, words: Int32Array, mean: number): void {
  random.fillBits(words);
  for (let i = 0; i < buffer.length; i++) {
    const layer = words[i] & 255;
    const x = ((words[i] >>> 8) + 0.5) * STEPS[layer];
    buffer[i] = mean * (x < ENDS[layer + 1] ? x : atEdge(random, layer, x));
  }
}

/** The rare draw that may lie above the density: it comes from the tail in the base layer, or else by rejection. */
function atEdge(random: Random, layer: number, x: number): number {
  if (layer === 0) return EDGE + random.exponential();
  const height = HEIGHTS[layer] + random.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
  return height < Math.exp(-x) ? x : random.exponential();
}
