/** Examples state their results in comments, as in `ruinProbability(model, { reserve: 5 }); // { value: 0.38..., ... }`. */
import { expect } from "vitest";

/** A statement with a comment after it that gives its value. Three dots stand for further digits. */
const STATED = /^(\S.*);\s*\/\/ (?:\{ value: )?(-?\d[\d.]*?)(\.\.\.)?(e-\d+)?(?:,.*)?$/gm;

/** The example, changed so that it prints each value that it states, on a line that starts with "= ". */
export function printingValues(code) {
  return code.replace(
    STATED,
    (_, expression) =>
      `{ const found: unknown = ${expression}; console.log("=", (found as { value?: number }).value ?? found); }`,
  );
}

/** Checks what `printingValues(code)` printed, and returns how many values that was. */
export function expectStatedValues(code, printed) {
  const found = printed.match(/(?<=^= ).*/gm) ?? [];
  const stated = Array.from(code.matchAll(STATED));
  expect(found.length, code).toBe(stated.length);
  for (const [k, [line, , digits, dots, power = ""]] of stated.entries()) {
    const message = `${line} gives ${found[k]}`;
    if (dots) expect(found[k].startsWith(digits) && found[k].replace(/^[^e]*/, "") === power, message).toBe(true);
    else expect(Number(Number(found[k]).toPrecision(12)), message).toBe(Number(digits + power));
  }
  return stated.length;
}
