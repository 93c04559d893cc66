/** Finds the header, the column of dates and the columns of amounts, from the first rows of a table. */
import { nearest } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import { isBlank, readAmount } from "./amounts.js";
import { isDate } from "./dates.js";
import { namesAmount, namesDate, namesEvent, namesOther, namesStage } from "./names.js";
import { MAX_LINES, type ReadOptions } from "./options.js";
import { MAX_HEADING_LENGTH, quoted, type Row, type SheetCell } from "./rows.js";

/** The layout is found from this many rows, which is enough to tell the columns apart and quick for any file. */
export const SAMPLE_ROWS = 2000;

/** Titles and notes may come above the header, but it is looked for in this many rows only. */
const MAX_HEADER_DEPTH = 200;

/** Every subset of the columns is tried as the parts of a total, so the time doubles with each one. */
const MAX_ADDENDS = 12;

/** A total may differ from the sum of its parts by this fraction, since each of them may be rounded. */
const SUM_TOLERANCE = 0.002;

/** A column is still a total if one row in this many does not add up, as after a correction made by hand. */
const ROWS_PER_MISMATCH = 20;

/** A column is of one type if this share of its cells are. The rest may be notes, subtotals or typing errors. */
const MAJORITY = 0.5;

/** With no heading to confirm it, this share of a column's numbers have to read as dates such as 20240131. */
const NEARLY_ALL = 0.9;

/** Under a heading that names a date, a number up to this is a day of the month or year, and not a serial date. */
const MAX_DAY_NUMBER = 366;

/** Distinct words only break ties between candidates for the header, so it takes this many to score one point. */
const DISTINCT_WORDS_PER_POINT = 1000;

/** A message names this many columns, so that a very wide sheet does not flood it. */
const MAX_COLUMNS_LISTED = 30;

export interface SheetColumn {
  index: number;
  name: string;
}

export interface SheetLayout {
  header?: Row;
  date: SheetColumn;
  amounts: SheetColumn[];
  /** A column that is the sum of `amounts`. */
  total?: SheetColumn;
}

/** The table has nothing that could be claims, so another sheet may hold them. */
export class NoClaims extends Refusal {}

interface ColumnProfile extends SheetColumn {
  cells: SheetCell[];
  /** Of the cells that are not blank, the share that read as a date. */
  dates: number;
  /** The share that read as an amount. */
  numbers: number;
  /** The share that hold a digit. */
  digits: number;
}

export function findLayout(rows: Row[], options: ReadOptions, assume: (assumption: string) => void): SheetLayout {
  if (rows.length === 0) throw new NoClaims("it is empty");
  if (rows.length === 1 && !rows[0].cells.some(isDate)) throw new NoClaims("it has one row, and no claim in it");
  const header = findHeader(rows);
  const body = rows.filter(({ line }) => line > (header?.line ?? 0));
  if (body.length === 0) throw new NoClaims(`it has no rows below its header, on line ${header?.line}`);
  const used = new Set(rows.flatMap(({ cells }) => cells.flatMap((cell, index) => (cell === "" ? [] : index))));
  const columns = [...used].sort((a, b) => a - b).map((index) => profile(index, header, body));
  const date = options.date === undefined ? findDates(columns, assume) : named(columns, options.date, "--date");
  if (options.amount === undefined)
    return {
      header,
      date,
      ...findAmounts(
        columns.filter((each) => each !== date),
        assume,
      ),
    };
  const amounts = [options.amount].flat().flatMap((given) => namedOrListed(columns, given));
  const twice = amounts.find((column, i) => column === date || amounts.indexOf(column) < i);
  if (twice) throw new Refusal(`the column ${quoted(twice.name)} is used twice. Check --date and --amount`);
  if (amounts.length > MAX_LINES) throw new Refusal(`--amount names more columns than the limit of ${MAX_LINES}`);
  const sum = findSum(amounts);
  if (sum)
    throw new Refusal(
      `${quoted(sum.total.name)} is the sum of ${listed(sum.amounts)}, so each loss would count twice. Leave it out of --amount`,
    );
  return { header, date, amounts };
}

const isValue = (cell: SheetCell): boolean => isDate(cell) || readAmount(cell) !== undefined;

/**
 * The header is the row above the first claims that has text over the largest number of columns of dates or amounts.
 */
function findHeader(rows: Row[]): Row | undefined {
  const top = rows.slice(0, MAX_HEADER_DEPTH);
  const marks = top.map(({ cells }) => cells.flatMap((cell, index) => (isValue(cell) ? index : [])));
  const filled = new Set(marks.slice(marks.length >> 1).flat());
  const isClaim = (i: number): boolean => marks[i]?.length >= 2;
  let header = undefined as Row | undefined;
  let best = 0;
  for (const [i, row] of top.entries()) {
    if (isClaim(i) && isClaim(i + 1)) break;
    const words = row.cells.flatMap((cell, index) =>
      isBlank(cell) || marks[i].includes(index) ? [] : { index, text: String(cell) },
    );
    if (words.length < Math.min(filled.size || 2, 2) || row.cells.some(isDate)) continue;
    const above = words.filter(({ index }) => filled.size === 0 || filled.has(index));
    const known = [namesDate, namesAmount].filter((names) => above.some(({ text }) => names(text))).length;
    // A header may have a row of units below it or a row of group titles above it. Both have fewer distinct words.
    const score = above.length + known + new Set(words.map(({ text }) => text)).size / DISTINCT_WORDS_PER_POINT;
    if (above.length > 0 && score >= best) {
      header = row;
      best = score;
    }
  }
  return header;
}

function profile(index: number, header: Row | undefined, body: Row[]): ColumnProfile {
  const cells = body.map((row) => row.cells[index] ?? "");
  const filled = cells.filter((cell) => !isBlank(cell));
  const share = (test: (cell: SheetCell) => unknown): number => filled.filter(test).length / (filled.length || 1);
  const name =
    String(header?.cells[index] ?? "")
      .replace(/[\s\p{Cc}]+/gu, " ")
      .slice(0, MAX_HEADING_LENGTH) || `column ${index + 1}`;
  const digits = share((cell) => /\d/.test(String(cell)));
  return { index, name, cells, dates: share(isDate), numbers: share(readAmount), digits };
}

function listed(columns: SheetColumn[]): string {
  const names = columns.slice(0, MAX_COLUMNS_LISTED).map(({ name }) => quoted(name));
  return new Intl.ListFormat("en-GB").format(columns.length > MAX_COLUMNS_LISTED ? [...names, "more"] : names);
}

function called(columns: ColumnProfile[], given: string | number): ColumnProfile[] {
  const plain = (name: string | number): string =>
    String(name).normalize("NFKC").replace(/\s+/g, " ").trim().toLowerCase();
  const byName = typeof given === "string" ? columns.filter(({ name }) => plain(name) === plain(given)) : [];
  return byName.length > 0 ? byName : columns.filter(({ index }) => index + 1 === Number(given));
}

function named(columns: ColumnProfile[], given: string | number, flag: string): ColumnProfile {
  const found = called(columns, given);
  if (found.length === 1) return found[0];
  if (found.length > 1)
    throw new Refusal(
      `${flag} ${quoted(given)} fits columns ${found.map(({ index }) => index + 1).join(" and ")}. Give its number`,
    );
  const closest = nearest(
    String(given),
    columns.map(({ name }) => name),
  );
  throw new NoClaims(
    `${flag} is ${quoted(given)}, but there is no such column. The nearest is ${quoted(closest)}, and the columns are ${listed(columns)}`,
  );
}

function namedOrListed(columns: ColumnProfile[], given: string | number): ColumnProfile[] {
  const names = called(columns, given).length === 0 ? String(given).split(",") : [given];
  return names.map((name) => named(columns, name, "--amount"));
}

function findDates(columns: ColumnProfile[], assume: (assumption: string) => void): ColumnProfile {
  const isSerial = ({ cells }: ColumnProfile): boolean =>
    cells.filter((cell) => Number(String(cell).replace(",", ".")) > MAX_DAY_NUMBER).length >= MAJORITY * cells.length;
  // A number such as 20240131 may as well be an amount or a claim's number, so its heading has to agree.
  const spelled = columns.filter(
    ({ dates, numbers, name }) => dates >= MAJORITY && (numbers < MAJORITY || namesDate(name)),
  );
  const serials = columns.filter((column) => !spelled.includes(column) && namesDate(column.name) && isSerial(column));
  const sure = [
    ...spelled,
    ...serials.filter(({ name }) => spelled.length === 0 || !namesAmount(name) || namesEvent(name)),
  ];
  const found = sure.length > 0 ? sure : columns.filter(({ dates }) => dates >= NEARLY_ALL);
  if (found.length === 0)
    throw new NoClaims(
      `no column holds dates. Its columns are ${listed(columns)}. Name the right one with --date, or give --separator`,
    );
  if (found.length === 1) return found[0];
  const events = found.filter(({ name }) => namesEvent(name));
  if (events.length !== 1)
    throw new Refusal(`several columns hold dates: ${listed(found)}. Name the date of the loss with --date`);
  assume(`Of the dates in ${listed(found)}, ${listed(events)} is the date of the loss (--date).`);
  return events[0];
}

function findAmounts(
  columns: ColumnProfile[],
  assume: (assumption: string) => void,
): Pick<SheetLayout, "amounts" | "total"> {
  const numeric = columns.filter(
    ({ name, numbers, dates, digits }) =>
      (numbers >= MAJORITY || (namesAmount(name) && digits >= MAJORITY && dates < MAJORITY && numbers > 0)) &&
      !namesOther(name) &&
      !(namesDate(name) && !namesEvent(name)) &&
      !/date|datum/i.test(name),
  );
  const sum = findSum(numeric);
  const called = numeric.filter(({ name }) => namesAmount(name));
  if (sum && called.every((column) => column === sum.total || sum.amounts.includes(column))) {
    const isOneLine = sum.amounts.some(({ name }) => namesStage(name));
    const use = isOneLine ? "it is the amount" : "those are taken as lines of business";
    assume(`${quoted(sum.total.name)} is the sum of ${listed(sum.amounts)}, so ${use} (--amount).`);
    return isOneLine ? { amounts: [sum.total] } : sum;
  }
  const empty = columns.find(({ name, cells }) => namesAmount(name) && !namesOther(name) && cells.every(isBlank));
  const found = called.length > 0 || empty ? called : numeric;
  if (found.length === 0)
    throw new NoClaims(
      `no column holds amounts. Its other columns are ${listed(columns) || "none"}. Name the right one with --amount`,
    );
  if (found.length > 1) {
    throw new Refusal(
      `several columns may be the amount: ${listed(found)}. Name one with --amount, or repeat --amount for several lines of business`,
    );
  }
  if (numeric.length > 1) assume(`Of the numbers in ${listed(numeric)}, ${listed(found)} is the amount (--amount).`);
  return { amounts: found };
}

/** A column that equals the sum of two or more others, in nearly all the rows where it is not 0. */
function findSum(columns: ColumnProfile[]): { total: ColumnProfile; amounts: ColumnProfile[] } | undefined {
  if (columns.length < 3 || columns.length > MAX_ADDENDS + 1) return undefined;
  for (const mark of ["point", "comma"] as const) {
    const values = columns.map(({ cells }) => cells.map((cell) => readAmount(cell)?.[mark] || 0));
    for (const [t, totals] of values.entries()) {
      const rows = totals.flatMap((total, row) => (total > 0 ? row : []));
      const others = [...columns.keys()].filter((i) => i !== t && rows.some((row) => values[i][row] > 0));
      // Each bit of `subset` picks one of `others`. The first subset with two members is 3.
      for (let subset = 2 ** others.length - 1; subset > 2 && rows.length > 1; subset--) {
        const parts = others.filter((_, bit) => subset & (1 << bit));
        let spare = rows.length / ROWS_PER_MISMATCH;
        const adds = (row: number): boolean =>
          Math.abs(parts.reduce((rest, i) => rest - values[i][row], totals[row])) <= SUM_TOLERANCE * totals[row];
        if (parts.length > 1 && rows.every((row) => adds(row) || --spare >= 0))
          return { total: columns[t], amounts: parts.map((i) => columns[i]) };
      }
    }
  }
  return undefined;
}
