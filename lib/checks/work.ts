import { TooLarge } from "./refusal.js";

/** The most multiply-adds that one exact answer may take: about half a minute. */
const MAX_OPERATIONS = 2e10;

/** The same as a time, for a solver that judges its cost beforehand. It is lower where simulation can answer instead. */
export const MAX_SECONDS = { required: 30, optional: 2 };

/** The most numbers in one working array: 160 MB. */
export const MAX_CELLS = 2e7;

/** Counts the work of one answer. Each stage is declared before it runs, so that a refusal comes early. */
export class WorkLimit {
  private spent = 0;

  /** `advice` tells the user how to ask for less. `repeats` is how often each stage is expected to run. */
  constructor(
    private readonly advice: string,
    private readonly repeats = 1,
  ) {}

  declare(operations: number, cells: number): void {
    this.spent += operations;
    const needed = Math.max(this.spent, operations * this.repeats);
    if (needed > MAX_OPERATIONS) this.refuse(needed, MAX_OPERATIONS, "operations");
    if (cells > MAX_CELLS) this.refuse(cells, MAX_CELLS, "numbers in memory");
  }

  private refuse(needed: number, limit: number, unit: string): never {
    const size = `at least ${needed.toExponential(1)} ${unit}, and the limit is ${limit.toExponential(0)}`;
    throw new TooLarge(`this is too large to compute exactly: it takes ${size}; ${this.advice}`);
  }
}
