/** Dates as people write them. A time is in milliseconds since 1970, as written: time zones are ignored. */
import { Refusal } from "../../checks/refusal.js";
import { DAY } from "../calendar.js";
import type { ReadOptions } from "./options.js";
import { quoted, type SheetCell } from "./rows.js";

/** Outside these years a date is a typing error, or a placeholder such as 9999-12-31. */
const EARLIEST = Date.UTC(1600, 0);
const LATEST = Date.UTC(2200, 0);

/** As in Excel, the years 00 to 29 are in this century. */
const CENTURY_PIVOT = 30;

/** A longer cell is prose. Skipping it keeps the time that the patterns take bounded. */
const MAX_DATE_LENGTH = 60;

/** Excel's serial number for 29 February 1900, a day that did not exist. */
const FALSE_LEAP_DAY = 60;

/** A number this large in a date column is Unix time in seconds, from 1973 on. No serial date has nine digits. */
const MIN_UNIX_SECONDS = 1e8;

/** A number this large is Unix time in milliseconds. As seconds it would lie past the year 2286. */
const MIN_UNIX_MILLISECONDS = 1e10;

/** A column of whole numbers in this range holds years. As serial dates they would all fall in 1904 to 1906. */
const BARE_YEARS = { min: 1800, max: 2200 };

/** Among dates in text, a number up to this is a count or a year. As a serial date it would lie before 1928. */
const MAX_STRAY_NUMBER = 10_000;

/** The languages whose month names are known. */
const LANGUAGES = ["en", "de", "fr", "es", "it", "nl", "pt", "da", "sv", "nb", "pl"];
/** A time of day at the end of a date, with any "pm" and time zone. */
const CLOCK =
  /(?:T|[\s,:]+|\sat\s)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(?:[a-z]{1,4})?(?:[+-]\d\d(?::?\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})\s?[-/.年년]\s?(\d\d?)\s?[-/.月월]\s?(\d\d?)[.日일]?$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)\s?([-/.])\s?(\d\d?)\s?\2\s?(\d{4}|\d\d)$/;

/** What a text may mean. Either time is NaN where there is no such date. */
interface DateReading {
  dayFirst: number;
  monthFirst: number;
  hasDots?: boolean;
  hasShortYear?: boolean;
}

let monthsByName: Map<string, number> | undefined;

function monthNamed(word: string): number | undefined {
  const plain = (name: string): string =>
    name
      .toLowerCase()
      .normalize("NFD")
      .replace(/[\p{M}.]/gu, "");
  monthsByName ??= new Map([
    ["sept", 9],
    ["mrz", 3],
    ...LANGUAGES.flatMap((language) =>
      (["long", "short"] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { month, day: "numeric", timeZone: "UTC" });
        const name = (i: number): string =>
          format.formatToParts(Date.UTC(2001, i)).find(({ type }) => type === "month")?.value ?? "";
        return Array.from({ length: 12 }, (_, i) => [plain(name(i)), i + 1] as const);
      }),
    ),
  ]);
  return monthsByName.get(plain(word));
}

function timeOf(yearText: string, month: number, day: number): number {
  const year = Number(yearText) + (yearText.length > 2 ? 0 : Number(yearText) < CENTURY_PIVOT ? 2000 : 1900);
  const time = Date.UTC(year, month - 1, day);
  return year > 99 && month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month)
    ? plausible(time)
    : Number.NaN;
}

function plausible(time: number): number {
  return time >= EARLIEST && time < LATEST ? time : Number.NaN;
}

function readDay(text: string): DateReading | undefined {
  const only = (time: number): DateReading => ({ dayFirst: time, monthFirst: time });
  const iso = YEAR_FIRST.exec(text);
  if (iso) return only(timeOf(iso[1] ?? iso[4], Number(iso[2] ?? iso[5]), Number(iso[3] ?? iso[6])));
  const numeric = YEAR_LAST.exec(text);
  if (numeric) {
    const [, a, mark, b, year] = numeric;
    const dayFirst = timeOf(year, +b, +a);
    const monthFirst = timeOf(year, +a, +b);
    return { dayFirst, monthFirst, hasDots: mark === ".", hasShortYear: year.length === 2 };
  }
  const numbers = text.match(/\d+/g);
  const words = text.match(/[\p{L}\p{M}]{3,}/gu);
  // A weekday may come first, and in Spanish "mar" is also Tuesday.
  const month = numbers?.length === 2 && words && words.length <= 2 && monthNamed(words[words.length - 1]);
  if (!month) return undefined;
  const [day, year] = numbers[0].length === 4 ? numbers.toReversed() : numbers;
  return year.length % 2 === 0 ? { ...only(timeOf(year, month, +day)), hasShortYear: year.length === 2 } : undefined;
}

function readDate(cell: SheetCell): DateReading | undefined {
  if (typeof cell === "object") return { dayFirst: plausible(cell.time), monthFirst: plausible(cell.time) };
  const text = String(cell).normalize("NFKC").replace(/[‐-―]/g, "-");
  if (text.length > MAX_DATE_LENGTH) return undefined;
  const clock = text.includes(":") ? CLOCK.exec(text) : null;
  const reading = readDay(clock ? text.slice(0, clock.index).trim() : text);
  if (!clock || !reading) return reading;
  const [, hours, minutes, seconds = "0", half] = clock;
  const hour = half ? (+hours % 12) + (half.toLowerCase() === "p" ? 12 : 0) : +hours;
  const since = hour < 24 && +minutes < 60 ? ((hour * 60 + +minutes) * 60 + +seconds.replace(",", ".")) * 1000 : 0;
  return { ...reading, dayFirst: reading.dayFirst + since, monthFirst: reading.monthFirst + since };
}

/** Whether the cell spells a date. A bare serial number does not. */
export function isDate(cell: SheetCell): boolean {
  const reading = readDate(cell);
  return reading !== undefined && !(Number.isNaN(reading.dayFirst) && Number.isNaN(reading.monthFirst));
}

/** Excel counts days from the start of 1900, and wrongly gives that year a 29 February. */
export function serialTime(serial: number): number {
  return Date.UTC(1899, 11, serial < FALSE_LEAP_DAY ? 31 : 30) + Math.round(serial * 86_400) * 1000;
}

/** A number in a date column: a spreadsheet's serial number, or Unix time in seconds or milliseconds. */
function numericTime(value: number, offset: number): number {
  if (value < 1) return Number.NaN;
  if (value < MIN_UNIX_SECONDS) return plausible(serialTime(value) + offset * DAY);
  return plausible(value < MIN_UNIX_MILLISECONDS ? 1000 * value : value);
}

/**
 * The time of each cell, or NaN. The whole column settles whether the day or the month comes first.
 * `offset` is the days to add to a serial number, and `assume` is told each convention that was relied on.
 */
export function readDates(
  cells: readonly SheetCell[],
  lines: readonly number[],
  { dateOrder, offset = 0 }: Pick<ReadOptions, "dateOrder"> & { offset?: number },
  assume: (assumption: string) => void,
): Float64Array {
  const [byDay, byMonth] = [0, 1].map(() => new Float64Array(cells.length).fill(Number.NaN));
  // The first row that must be day-first, that must be month-first, that may be either (with slashes, and with dots),
  // and that has a two-digit year.
  const first: Partial<Record<"day" | "month" | "ambiguous" | "dotted" | "short", number>> = {};
  const numericRows: number[] = [];
  cells.forEach((cell, i) => {
    const reading = readDate(cell);
    if (!reading) {
      if (/^\d+([.,]\d+)?$/.test(String(cell))) numericRows.push(i);
      return;
    }
    const { dayFirst, monthFirst } = reading;
    byDay[i] = dayFirst;
    byMonth[i] = monthFirst;
    if (reading.hasShortYear) first.short ??= i;
    if (Object.is(dayFirst, monthFirst)) return;
    if (Number.isNaN(monthFirst)) first.day ??= i;
    else if (Number.isNaN(dayFirst)) first.month ??= i;
    else first[reading.hasDots ? "dotted" : "ambiguous"] ??= i;
  });

  const at = (i: number): string => `${quoted(cells[i])} on line ${lines[i]}`;
  const advice = "Give --date-order day-first or --date-order month-first";
  if (!dateOrder && first.day !== undefined && first.month !== undefined) {
    throw new Refusal(
      `the dates disagree: ${at(first.day)} has the day first, and ${at(first.month)} the month. ${advice}`,
    );
  }
  if (!dateOrder && (first.day ?? first.month) === undefined) {
    if (first.ambiguous !== undefined)
      throw new Refusal(
        `the dates are ambiguous: ${at(first.ambiguous)} may have the day or the month first. ${advice}`,
      );
    if (first.dotted !== undefined)
      assume(`Dates with dots, such as ${at(first.dotted)}, have the day first (--date-order).`);
  }
  if (first.short !== undefined) assume(`Two-digit years lie from 19${CENTURY_PIVOT} to 20${CENTURY_PIVOT - 1}.`);
  const times = dateOrder === "month-first" || (!dateOrder && first.month !== undefined) ? byMonth : byDay;

  const values = numericRows.map((i) => Number(String(cells[i]).replace(",", ".")));
  const isYear = (value: number): boolean =>
    Number.isInteger(value) && value >= BARE_YEARS.min && value <= BARE_YEARS.max;
  const isMostlyNumeric = numericRows.length > cells.length / 2;
  if (isMostlyNumeric) {
    if (values.every(isYear))
      throw new Refusal(
        `${at(numericRows[0])} is a year, but each claim needs its day. Name the column of dates with --date`,
      );
    assume("Numbers in the date column are spreadsheet serial dates, or Unix times if they have nine digits or more.");
  }
  const min = isMostlyNumeric ? 0 : MAX_STRAY_NUMBER;
  numericRows.forEach((i, k) => {
    if (values[k] > min) times[i] = numericTime(values[k], offset);
  });
  return times;
}
