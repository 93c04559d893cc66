/** A notebook's kernel listens under this global key, so that its page can state the seeds that were used. */
export const SEED_HOOK: unique symbol = Symbol.for("ruinlab.seed");

export interface SeedHost {
  [SEED_HOOK]?: (seed: number) => void;
}

/** Returns `seed`. */
export function noteSeed(seed: number): number {
  (globalThis as SeedHost)[SEED_HOOK]?.(seed);
  return seed;
}
