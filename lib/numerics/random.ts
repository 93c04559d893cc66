/** Seeded random numbers: Blackman and Vigna's xoshiro128++, with a separate stream for each (seed, stream) pair. */

/** Murmur3's finaliser: a bijection on 32 bits in which each input bit reaches every output bit. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return x ^ (x >>> 16);
}

/** Seeding passes three times over the four words of the state, so that each depends on every bit of the input. */
const SEEDING_STEPS = 12;

/** 2^32 over the golden ratio. Adding its multiples keeps a seed of 0 from giving a state of 0, which never changes. */
const GOLDEN_INCREMENT = 0x9e3779b9;

export class Random {
  private readonly state = new Int32Array(4);
  private spareNormal = Number.NaN;

  /** Both are safe integers. */
  constructor(seed: number, stream = 0) {
    const { state } = this;
    state.set([seed, Math.floor(seed / 2 ** 32), stream, Math.floor(stream / 2 ** 32)]);
    // Each step can be undone, so different pairs never share a state.
    for (let i = 0; i < SEEDING_STEPS; i++)
      state[i & 3] = scramble(state[i & 3] + state[(i + 3) & 3] + GOLDEN_INCREMENT * (i + 1));
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const { state } = this;
    const a = state[0];
    const b = state[1];
    const c = state[2] ^ a;
    const d = state[3] ^ b;
    const total = (a + state[3]) | 0;
    state[0] = a ^ d;
    state[1] = b ^ c;
    state[2] = c ^ (b << 9);
    state[3] = (d << 11) | (d >>> 21);
    return (((total << 7) | (total >>> 25)) + a) | 0;
  }

  /** The same as `bits` for each of `words`. The state stays in registers meanwhile, which is several times as fast. */
  fillBits(words: Int32Array): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let d = state[3];
    for (let i = 0; i < words.length; i++) {
      const total = (a + d) | 0;
      const shifted = b << 9;
      words[i] = ((total << 7) | (total >>> 25)) + a;
      c ^= a;
      d ^= b;
      b ^= c;
      a ^= d;
      c ^= shifted;
      d = (d << 11) | (d >>> 21);
    }
    state.set([a, b, c, d]);
  }

  /** Uniform on (0, 1), with 52 bits. It is never 0 or 1. */
  uniform(): number {
    return ((this.bits() >>> 6) * 2 ** 26 + (this.bits() >>> 6) + 0.5) * 2 ** -52;
  }

  /** Exponential with mean 1. */
  exponential(): number {
    return -Math.log(this.uniform());
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = Number.NaN;
    if (!Number.isNaN(spare)) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1) continue;
      const factor = Math.sqrt((-2 * Math.log(square)) / square);
      this.spareNormal = y * factor;
      return x * factor;
    }
  }

  /** Gamma with rate 1, by Marsaglia and Tsang's method. */
  gamma(shape: number): number {
    if (shape < 1) return this.gamma(shape + 1) * Math.exp(-this.exponential() / shape);
    const centre = shape - 1 / 3;
    for (;;) {
      const z = this.normal();
      const root = 1 + z / Math.sqrt(9 * centre);
      if (root <= 0) continue;
      const cube = root * root * root;
      const u = this.uniform();
      if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + centre * (1 - cube + Math.log(cube))) {
        return centre * cube;
      }
    }
  }
}

/** Draws an index with probability in proportion to its weight, in constant time (Walker's alias method). */
export function aliasSampler(weights: ArrayLike<number>): (random: Random) => number {
  const count = weights.length;
  const keep = Float64Array.from(weights);
  const total = keep.reduce((sum, weight) => sum + weight, 0);
  const alias = Int32Array.from(keep, (_, i) => i);
  const small: number[] = [];
  const large: number[] = [];
  for (let i = 0; i < count; i++) {
    keep[i] *= count / total;
    (keep[i] < 1 ? small : large).push(i);
  }
  while (small.length > 0 && large.length > 0) {
    const short = small.pop() as number;
    const donor = large.pop() as number;
    alias[short] = donor;
    keep[donor] -= 1 - keep[short];
    (keep[donor] < 1 ? small : large).push(donor);
  }
  return (random) => {
    const position = random.uniform() * count;
    const i = Math.floor(position);
    return position - i < keep[i] ? i : alias[i];
  };
}
