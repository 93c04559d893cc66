/** Reads the chosen columns of a table to the end, and sorts its rows into claims and rows left out. */
import { Refusal } from "../../checks/refusal.js";
import type { Claims, Skipped } from "../claims.js";
import { isUnreadable, skippedRow } from "../skipped.js";
import { isBlank, readAmount, readAmounts } from "./amounts.js";
import { isDate, readDates } from "./dates.js";
import type { SheetLayout } from "./layout.js";
import { namesTotal } from "./names.js";
import type { ReadOptions } from "./options.js";
import { excerpt, quoted, type Row, type Sheet, type SheetCell } from "./rows.js";

/** Models take sizes from 1e-100 to 1e100. Claims get a narrower range, since a fitted tail reaches far past them. */
const MIN_AMOUNT = 1e-30;
const MAX_AMOUNT = 1e30;

/**
 * A row is a grand total if it is within this relative distance of the sum of the claims above it, rounding allowed.
 */
const GRAND_TOTAL_TOLERANCE = 1e-3;

/** A row's total column may differ from the sum of its lines by this fraction, for rounding, before a warning. */
const ROW_TOTAL_TOLERANCE = 0.01;

/** This many unreadable rows never get a file refused, since a short file may have a few lines of notes. */
const MAX_STRAY_ROWS = 5;

/** The first letters of the words that `namesTotal` looks for. Testing them first saves time on most cells. */
const TOTAL_INITIAL = /^\s*[gstrи合]/i;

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
  const labelledAsTotal = new Set<number>();
  const checkWidth = widthCheck(sheet, layout);
  sheet.scan((row) => {
    const { line, cells } = row;
    if (line <= (header?.line ?? 0)) {
      if (isDate(cells[date.index] ?? "") && readAmount(cells[amounts[0].index] ?? ""))
        skipped.push(skippedRow(line, "above-header"));
      return;
    }
    checkWidth(row);
    if (cells.some((cell) => typeof cell === "string" && TOTAL_INITIAL.test(cell) && namesTotal(cell)))
      labelledAsTotal.add(dates.length);
    lineNumbers.push(line);
    dates.push(cells[date.index] ?? "");
    for (const [j, { index }] of read.entries()) columns[j].push(cells[index] ?? "");
  });

  const times = readDates(dates, lineNumbers, { ...options, offset: sheet.offset }, assume);
  const { values, currencies } = readAmounts(columns, lineNumbers, { ...options, separator: sheet.separator }, assume);
  const lines = values.slice(0, amounts.length);
  const totals = new Float64Array(dates.length);
  const kept = [] as number[];
  const unequal = [] as number[];
  let runningTotal = 0;
  /** Why row `i` is left out, or nothing if it is a claim. */
  const skipOf = (i: number): Skipped | undefined => {
    const at = lineNumbers[i];
    const hasDate = !Number.isNaN(times[i]);
    const isSum = kept.length > 1 && Math.abs(totals[i] - runningTotal) <= GRAND_TOTAL_TOLERANCE * runningTotal;
    // A row with a date is most likely a claim, so it takes both signs to call it a total.
    if (hasDate ? labelledAsTotal.has(i) && isSum : labelledAsTotal.has(i) || isSum) return skippedRow(at, "total");
    if (!hasDate)
      return isBlank(dates[i]) ? skippedRow(at, "missing-date") : skippedRow(at, "unreadable-date", excerpt(dates[i]));
    const bad = lines.findIndex((line, j) => Number.isNaN(line[i]) && !isBlank(columns[j][i]));
    if (bad >= 0) return skippedRow(at, "unreadable-amount", excerpt(columns[bad][i]));
    if (lines.every((line) => Number.isNaN(line[i]))) return skippedRow(at, "missing-amount");
    if (lines.some((line) => line[i] < 0)) return skippedRow(at, "negative-amount");
    if (totals[i] === 0) return skippedRow(at, "zero-amount");
    if (totals[i] >= MIN_AMOUNT && totals[i] <= MAX_AMOUNT) return undefined;
    throw new Refusal(
      `the amount on line ${at} is ${totals[i]}, but must lie within the limits of ${MIN_AMOUNT} and ${MAX_AMOUNT}`,
    );
  };
  for (const [i, line] of lineNumbers.entries()) {
    for (const values of lines) totals[i] += values[i] || 0;
    const skip = skipOf(i);
    if (
      total &&
      !Number.isNaN(times[i]) &&
      Math.abs(values[amounts.length][i] - totals[i]) > ROW_TOTAL_TOLERANCE * Math.abs(totals[i])
    )
      unequal.push(line);
    if (skip) skipped.push(skip);
    else {
      kept.push(i);
      runningTotal += totals[i];
    }
  }

  const warnings: string[] = [];
  const unreadable = skipped.filter(isUnreadable);
  if (unreadable.length > Math.max(kept.length, MAX_STRAY_ROWS)) {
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

/** Refuses a row whose extra fields shift its numbers. An unquoted 1,234.50 falls into two, and would be read as 1. */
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
