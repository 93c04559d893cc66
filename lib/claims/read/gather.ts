/** Reads the chosen columns of a table to the end, and sorts its rows into claims and rows left out. */
import { Refusal } from "../../checks/refusal.js";
import type { Claims, Skipped } from "../claims.js";
import { isBlank, readAmount, readAmounts } from "./amounts.js";
import { isDate, readDates } from "./dates.js";
import type { SheetLayout } from "./layout.js";
import { namesTotal } from "./names.js";
import type { ReadOptions } from "./options.js";
import { quoted, type Row, type Sheet, type SheetCell } from "./rows.js";

/** The models hold sizes of 1e-100 to 1e100, and a fitted law reaches well past the claims. */
const MIN_AMOUNT = 1e-30;
const MAX_AMOUNT = 1e30;

/** Rows that have a date and an amount, in the file's order. */
export interface Entries extends Pick<Claims, "skipped" | "warnings"> {
  /** Indices into the other lists. */
  kept: number[];
  lineNumbers: number[];
  times: Float64Array;
  amounts: Float64Array;
  lines: Float64Array[];
}

export function gather(
  sheet: Sheet,
  layout: SheetLayout,
  options: ReadOptions,
  assume: (assumption: string) => void,
): Entries {
  const { header, date, amounts, total } = layout;
  const read = total ? [...amounts, total] : amounts;
  const lineNumbers = [] as number[];
  const dates = [] as SheetCell[];
  const columns = read.map((): SheetCell[] => []);
  const skipped = [] as Skipped[];
  const labelled = new Set<number>();
  const checkWidth = widthCheck(sheet, layout);
  sheet.scan((row) => {
    const { line, cells } = row;
    if (line <= (header?.line ?? 0)) {
      if (isDate(cells[date.index] ?? "") && readAmount(cells[amounts[0].index] ?? ""))
        skipped.push({ line, reason: "it is above the header" });
      return;
    }
    checkWidth(row);
    if (cells.some((cell) => typeof cell === "string" && /^\s*[gstrи合]/i.test(cell) && namesTotal(cell)))
      labelled.add(dates.length);
    lineNumbers.push(line);
    dates.push(cells[date.index] ?? "");
    for (const [j, { index }] of read.entries()) columns[j].push(cells[index] ?? "");
  });

  const times = readDates(dates, lineNumbers, { ...options, offset: sheet.offset }, assume);
  const { values, currencies } = readAmounts(columns, lineNumbers, { ...options, separator: sheet.separator }, assume);
  const lines = values.slice(0, amounts.length);
  const totals = new Float64Array(dates.length);
  const kept = [] as number[];
  const unreadable = [] as Skipped[];
  const unequal = [] as number[];
  let sofar = 0;
  /** Why row `i` is no claim. */
  const fault = (i: number): string | undefined => {
    const isSum = kept.length > 1 && Math.abs(totals[i] - sofar) <= 1e-3 * sofar;
    if (Number.isNaN(times[i]) ? labelled.has(i) || isSum : labelled.has(i) && isSum) return "it is a total";
    if (Number.isNaN(times[i])) return isBlank(dates[i]) ? "no date" : `no date: ${quoted(dates[i])} is not one`;
    const bad = lines.findIndex((line, j) => Number.isNaN(line[i]) && !isBlank(columns[j][i]));
    if (bad >= 0) return `no amount: ${quoted(columns[bad][i])} is not a number`;
    if (lines.every((line) => Number.isNaN(line[i]))) return "no amount";
    if (lines.some((line) => line[i] < 0)) return "the amount is negative";
    if (totals[i] === 0) return "the amount is zero";
    if (totals[i] >= MIN_AMOUNT && totals[i] <= MAX_AMOUNT) return undefined;
    throw new Refusal(
      `the amount on line ${lineNumbers[i]} is ${totals[i]}, but must lie within the limits of ${MIN_AMOUNT} and ${MAX_AMOUNT}`,
    );
  };
  for (const [i, line] of lineNumbers.entries()) {
    for (const values of lines) totals[i] += values[i] || 0;
    const reason = fault(i);
    if (
      total &&
      !Number.isNaN(times[i]) &&
      Math.abs(values[amounts.length][i] - totals[i]) > 0.01 * Math.abs(totals[i])
    )
      unequal.push(line);
    if (reason === undefined) {
      kept.push(i);
      sofar += totals[i];
    } else {
      skipped.push({ line, reason });
      if (reason.includes(":")) unreadable.push({ line, reason });
    }
  }

  const warnings: string[] = [];
  if (unreadable.length > Math.max(kept.length, 5)) {
    const { line, reason } = unreadable[0];
    throw new Refusal(
      `most rows cannot be read, such as line ${line}, with ${reason}. Check --date, --amount, --date-order and --decimal`,
    );
  }
  if (currencies.length > 1)
    warnings.push(
      `The amounts carry different currency signs (${currencies.join(", ")}), but are added as they stand. Convert them to one currency.`,
    );
  if (total && unequal.length > 0)
    warnings.push(
      `In ${unequal.length} rows, the first on line ${unequal[0]}, ${quoted(total.name)} is not the sum of the lines. The lines are used.`,
    );
  return { kept, lineNumbers, times, amounts: totals, lines, skipped, warnings };
}

/** An unquoted 1,234.50 falls into two fields, and would be read as 1. */
function widthCheck({ separator }: Sheet, { header, date, amounts }: SheetLayout): (row: Row) => void {
  if (!separator) return () => undefined;
  const last = Math.max(date.index, ...amounts.map(({ index }) => index));
  let width = header?.cells.length;
  return ({ line, cells }) => {
    width ??= cells.length;
    const isShifted =
      cells.length > width &&
      [...amounts.map(({ index }) => index), last].some((index) => /^\d/.test(String(cells[index + 1] ?? "")));
    if (
      !isShifted ||
      !cells.some(isDate) ||
      (cells.length - 1 === width && cells[width] === "" && header?.cells[width - 1] !== "")
    )
      return;
    throw new Refusal(
      `line ${line} has ${cells.length} fields, but ${header ? "the header" : "the first row"} has ${width}. Put quotes around any value that holds ${quoted(separator)}, or give --separator`,
    );
  };
}
