/**
 * A request that is not answered: the input breaks a rule, passes a limit, or asks for something that does not exist.
 * The message is for the user and stands alone. Any other exception is a fault of the program or the machine.
 */
export class Refusal extends Error {
  override name = "Refusal";
}

/** The message of anything thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** @internal A refusal on account of size alone, which another route may not share. */
export class TooLarge extends Refusal {}
