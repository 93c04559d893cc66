/**
 * What ruinlab throws for a request that it does not answer: the input breaks a rule, passes a limit, or asks for something
 * that does not exist. The message says what is missing and what to try. Any other exception is a fault of the program or
 * the machine.
 *
 * @example
 * try {
 *   adjustmentCoefficient(cramerLundberg({ premium: 2, rate: 1, claim: lomax({ shape: 3, scale: 2 }) }));
 * } catch (error) {
 *   if (error instanceof Refusal) console.log(error.message);
 * }
 */
export class Refusal extends Error {
  override name = "Refusal";
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** @internal A refusal on account of size alone, which another solver may not share. */
export class TooLarge extends Refusal {}

/** @internal The same, from an exact solver that has done no work, and would answer if simulation could not. */
export class TooSlow extends TooLarge {}
