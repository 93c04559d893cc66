/** The contents of a table's column or a figure's series. */
import { broken } from "../checks/check.js";
import type { Answer } from "../quantities/answer.js";
import { isAnswer } from "./answer.js";

export type Cell = number | string | null;

/** A curve's answer, or a list of plain values or single answers. `null` leaves a gap. */
export type Values = Answer<number[]> | ArrayLike<Cell | Answer>;

/** @internal The plain values, and the answers that they came from. */
export function unpack(values: Values, where: string): { cells: Cell[]; answers: Answer<number | number[]>[] } {
  if (isAnswer(values)) return { cells: [values.value].flat(), answers: [values] };
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw broken(where, values, "a list, or the answer for a curve");
  }
  const entries = Array.from(values);
  const cells = entries.map((entry, i) => {
    const cell = isAnswer(entry) ? entry.value : entry;
    if (cell === null || typeof cell === "string" || (typeof cell === "number" && !Number.isNaN(cell))) return cell;
    throw broken(`${where}[${i}]`, cell, "a number, a text, a single answer or null");
  });
  return { cells, answers: entries.filter((entry) => isAnswer(entry)) };
}
