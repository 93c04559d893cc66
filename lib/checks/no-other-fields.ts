/**
 * Proves that a conversion has named every field of its input:
 *
 *   const { premium, wait, ...others } = model;
 *   noOtherFields(others);
 *
 * A field that is added to the type lands in `others`, and this call no longer compiles. One that is added to the
 * schema alone is caught here when it is first used. Either way, no solver can ignore it and call the result exact.
 */
export function noOtherFields(others: Record<string, never>): void {
  for (const name in others) throw new Error(`the field "${name}" is not handled by the conversion to a form`);
}
