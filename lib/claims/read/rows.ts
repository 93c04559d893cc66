/** What every kind of file is turned into: tables of rows of cells. */
import { Refusal } from "../../checks/refusal.js";

/** A file is read whole, and its text has to fit in one string, which Node limits to about 500 MB. */
export const MAX_FILE_BYTES = 300e6;

/** A workbook's XML is held in memory, and a small archive can unpack to any size. */
export const MAX_UNPACKED_BYTES = 500e6;

/** Empty rows do not count. Reading and fitting take about 500 MB of memory for each million rows. */
export const MAX_ROWS = 2_000_000;

/** Excel's own limit on the width of a sheet. */
export const MAX_COLUMNS = 16_384;

/** A heading is cut to this many characters, since a cell that is mistaken for one may be of any length. */
export const MAX_HEADING_LENGTH = 200;

/** A message quotes this many characters of a cell, so that it stays on a line or two. */
const MAX_QUOTED_LENGTH = 40;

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
  /** The character between the fields of a text file. */
  separator?: string;
  /** Visits the rows that are not empty, in order, up to `max` of them. */
  scan(visit: (row: Row) => void, max?: number): void;
}

/** Thrown to stop a parser that has no other way to stop early. */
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

/** A cell as a message shows it: short, and with no control characters. */
export function excerpt(cell: SheetCell): string {
  const text = typeof cell === "object" ? new Date(cell.time).toISOString().slice(0, 10) : String(cell);
  return (text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text).replace(/\p{Cc}/gu, " ");
}

export function quoted(cell: SheetCell): string {
  return `"${excerpt(cell)}"`;
}
