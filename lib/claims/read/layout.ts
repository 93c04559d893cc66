/** Finds the header, the column of dates and the columns of amounts, from the first rows of a table. */
import { nearest } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import { isBlank, readAmount } from "./amounts.js";
import { isDate } from "./dates.js";
import { namesAmount, namesDate, namesEvent, namesOther, namesStage } from "./names.js";
import { MAX_LINES, type ReadOptions } from "./options.js";
import { quoted, type Row, type SheetCell } from "./rows.js";

export const SAMPLE_ROWS = 2000;

/** The header is looked for no further down than this. */
const DEEPEST_HEADER = 200;

/** The parts of a total are looked for among this many columns at most. */
const MAX_ADDENDS = 12;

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
  /** Of the cells that are not blank, the share that spell a date, a number, or anything with a digit. */
  dates: number;
  numbers: number;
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

/** The row, above the first claims, with words in the most columns that hold values below. */
function findHeader(rows: Row[]): Row | undefined {
  const top = rows.slice(0, DEEPEST_HEADER);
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
    // A row of units has fewer words than the header above it, and a row of groups fewer than the header below.
    const score = above.length + known + new Set(words.map(({ text }) => text)).size / 1000;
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
      .slice(0, 200) || `column ${index + 1}`;
  const digits = share((cell) => /\d/.test(String(cell)));
  return { index, name, cells, dates: share(isDate), numbers: share(readAmount), digits };
}

function listed(columns: SheetColumn[]): string {
  const names = columns.slice(0, 30).map(({ name }) => quoted(name));
  return new Intl.ListFormat("en-GB").format(columns.length > 30 ? [...names, "more"] : names);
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
    cells.filter((cell) => Number(String(cell).replace(",", ".")) > 366).length >= cells.length / 2;
  // A number such as 20240131 may as well be an amount or a claim's number, so its heading has to agree.
  const spelled = columns.filter(({ dates, numbers, name }) => dates >= 0.5 && (numbers < 0.5 || namesDate(name)));
  const counted = columns.filter((column) => !spelled.includes(column) && namesDate(column.name) && isSerial(column));
  const sure = [
    ...spelled,
    ...counted.filter(({ name }) => spelled.length === 0 || !namesAmount(name) || namesEvent(name)),
  ];
  const found = sure.length > 0 ? sure : columns.filter(({ dates }) => dates >= 0.9);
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
      (numbers >= 0.5 || (namesAmount(name) && digits >= 0.5 && dates < 0.5 && numbers > 0)) &&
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

/** A column that equals the sum of two or more others, in all but a twentieth of the rows where it is not 0. */
function findSum(columns: ColumnProfile[]): { total: ColumnProfile; amounts: ColumnProfile[] } | undefined {
  if (columns.length < 3 || columns.length > MAX_ADDENDS + 1) return undefined;
  for (const mark of ["point", "comma"] as const) {
    const values = columns.map(({ cells }) => cells.map((cell) => readAmount(cell)?.[mark] || 0));
    for (const [t, totals] of values.entries()) {
      const rows = totals.flatMap((total, row) => (total > 0 ? row : []));
      const others = [...columns.keys()].filter((i) => i !== t && rows.some((row) => values[i][row] > 0));
      for (let subset = 2 ** others.length - 1; subset > 2 && rows.length > 1; subset--) {
        const parts = others.filter((_, bit) => subset & (1 << bit));
        let spare = rows.length / 20;
        const adds = (row: number): boolean =>
          Math.abs(parts.reduce((rest, i) => rest - values[i][row], totals[row])) <= 0.002 * totals[row];
        if (parts.length > 1 && rows.every((row) => adds(row) || --spare >= 0))
          return { total: columns[t], amounts: parts.map((i) => columns[i]) };
      }
    }
  }
  return undefined;
}
