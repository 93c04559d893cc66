/** The three routes to an answer. */
export type Method = "exact" | "asymptotic" | "simulation";

/** A result, with how it was obtained and how far off it may be. For a curve, `value` and `error` are arrays. */
export interface Answer<Value extends number | number[] = number> {
  value: Value;
  method: Method;
  /** From the exact route: an absolute figure that the true error does not exceed. */
  error?: Value;
  /** Present only when there is something to say. */
  warnings?: string[];
}

/** @internal */
export function exactAnswer<Value extends number | number[]>(
  value: Value,
  error: Value,
  warnings: string[],
): Answer<Value> {
  return { value, method: "exact", error, ...(warnings.length > 0 && { warnings }) };
}
