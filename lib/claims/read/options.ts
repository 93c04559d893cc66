import { z } from "zod";
import { choice, list, magnitude, record, wholeNumber } from "../../checks/fields.js";
import { MAX_COLUMNS } from "./rows.js";

/** Each subset of the lines may need its own common shock. Twelve lines have 4,095, and a model holds up to 5,000. */
export const MAX_LINES = 12;

/** How to read a claims file. Most files need none of these options. */
export interface ReadOptions {
  /** The column of loss dates, by its heading or its number from 1. By default it is detected. */
  date?: string | number;
  /**
   * The column of amounts, by its heading or its number from 1. A list of up to 12 columns gives that many lines of
   * business. By default it is detected.
   */
  amount?: string | number | readonly (string | number)[];
  /** How to read a date such as 01/02/2024. By default it is detected from the other dates in the column. */
  dateOrder?: "day-first" | "month-first";
  /** The decimal mark. The other mark then separates thousands. By default it is detected from the amounts. */
  decimal?: "point" | "comma";
  /** A workbook's sheet, by its name or its number from 1. By default, the only visible sheet that holds claims. */
  sheet?: string | number;
  /** The character between the fields of a text file, such as ";". By default it is detected. */
  separator?: string;
  /**
   * The encoding of a text file: any name that iconv-lite knows, such as "windows-1250". By default UTF-8, UTF-16 and
   * UTF-32 are detected, and anything else is read as Windows-1252.
   */
  encoding?: string;
  /** The first day observed, such as "2020-07-01" or "2020". By default, 1 January of the first claim's year. */
  from?: string;
  /** The last day observed, such as "2024-06-30" or "2024". By default, 31 December of the last claim's year. */
  to?: string;
  /**
   * The left-truncation point, in the file's unit of money: smaller losses were not recorded, and any that the file
   * holds are left out. By default there is none.
   */
  reportingThreshold?: number;
}

const column = z.union([z.string(), wholeNumber(1, MAX_COLUMNS)], "a name, or a number from 1");
const DAY_RULE = 'a date such as "2024-01-31", or a year such as "2024"';
const day = z.union([z.iso.date(DAY_RULE), z.string(DAY_RULE).regex(/^\d{4}$/, DAY_RULE)], DAY_RULE);

/** @internal */
export const readFields = {
  date: column.optional(),
  amount: z.union([column, list(column, MAX_LINES)], `a column, or a list of up to ${MAX_LINES}`).optional(),
  dateOrder: choice(["day-first", "month-first"]).optional(),
  decimal: choice(["point", "comma"]).optional(),
  sheet: column.optional(),
  separator: z.string("one character").length(1, "one character").optional(),
  encoding: z.string("the name of an encoding").optional(),
  from: day.optional(),
  to: day.optional(),
  reportingThreshold: magnitude.optional(),
};

/** @internal */
export const readSchema: z.ZodType<ReadOptions> = record(readFields);

/** @internal Splits options into those for reading the file and the rest. */
export function splitOptions<Options extends ReadOptions>(
  options: Options,
): [ReadOptions, Omit<Options, keyof ReadOptions>] {
  const [read, rest] = [true, false].map((isRead) =>
    Object.fromEntries(Object.entries(options).filter(([key]) => key in readFields === isRead)),
  );
  return [read, rest as Omit<Options, keyof ReadOptions>];
}
