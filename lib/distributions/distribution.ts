import type { z } from "zod";

/** What the routes need to know of a law. Each law's file builds one from the law's plain data. */
export interface Distribution {
  mean: number;
  /** P(X > x). */
  tail(x: number): number;
  /** The law as weighted atoms and geometric parts, or nothing if it has any other part. */
  parts(): Parts | undefined;
}

export interface Parts {
  atoms: { value: number; weight: number }[];
  geometrics: { ratio: number; weight: number }[];
}

/** One kind of law: how its data is checked, and what it means. `open` opens the laws that it is made of. */
export interface Family<Data, Inner = never> {
  schema(inner: z.ZodType<Inner>): z.ZodType<Data>;
  distribution(data: Data, open: (inner: Inner) => Distribution): Distribution;
}
