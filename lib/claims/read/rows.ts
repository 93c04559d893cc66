/** What every kind of file is turned into: tables of rows of cells. */
import { Refusal } from "../../checks/refusal.js";

/** The largest file, the most that a workbook may unpack to, and the most rows that are not empty. */
export const MAX_FILE_BYTES = 300e6;
export const MAX_UNPACKED_BYTES = 500e6;
export const MAX_ROWS = 2_000_000;

/** Only a workbook holds numbers and dates as such. A date is in milliseconds since 1970. An empty cell is "". */
export type SheetCell = string | number | { time: number };

export interface Row {
  /** Counted from 1, as an editor or a spreadsheet shows it. */
  line: number;
  /** A sheet's row has holes where its cells are empty. */
  cells: SheetCell[];
}

export interface Sheet {
  /** A workbook's name for the sheet. */
  name?: string;
  isHidden?: boolean;
  /** The days to add to a serial date. */
  offset?: number;
  /** What parts the fields of a text file. */
  separator?: string;
  /** Visits the rows that are not empty, in order, up to `most` of them. */
  scan(visit: (row: Row) => void, max?: number): void;
}

const ENOUGH = Symbol("enough");

/** Makes `scan` from a function that emits every row. */
export function scanner(emitAll: (emit: (row: Row) => void) => void): Sheet["scan"] {
  return (visit, max = Infinity) => {
    let count = 0;
    try {
      emitAll((row) => {
        if (!row.cells.some((cell) => cell !== "")) return;
        if (++count > MAX_ROWS) throw tooManyRows();
        visit(row);
        if (count >= max) throw ENOUGH;
      });
    } catch (error) {
      if (error !== ENOUGH) throw error;
    }
  };
}

export function tooManyRows(): Refusal {
  return new Refusal(`it has more rows than the limit of ${MAX_ROWS.toLocaleString("en")}`);
}

/** A cell as a message shows it: short, in quotes, and with no control characters. */
export function quoted(cell: SheetCell): string {
  const text = typeof cell === "object" ? new Date(cell.time).toISOString().slice(0, 10) : String(cell);
  return `"${(text.length > 40 ? `${text.slice(0, 40)}…` : text).replace(/\p{Cc}/gu, " ")}"`;
}
