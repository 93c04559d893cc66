import { z } from "zod";
import { choice, list, magnitude, record, wholeNumber } from "../../checks/fields.js";

/** Each subset of the lines may need a shock of its own, and a model holds 5,000. */
export const MAX_LINES = 12;

/** What a file does not settle by itself. A column or a sheet is given by its name, or its number from 1. */
export interface ReadOptions {
  date?: string | number;
  /** Several columns are several lines of business. */
  amount?: string | number | readonly (string | number)[];
  /** How to read 01/02/2024. */
  dateOrder?: "day-first" | "month-first";
  /** The decimal mark. The other one then parts thousands. */
  decimal?: "point" | "comma";
  sheet?: string | number;
  separator?: string;
  /** Any name that iconv-lite knows, such as "windows-1250". */
  encoding?: string;
  /** The first and last days observed, as ISO dates or whole years. By default, the calendar years of the claims. */
  from?: string;
  to?: string;
  /** Losses below this were not recorded. */
  reportingThreshold?: number;
}

const column = z.union([z.string(), wholeNumber(1, 16_384)], "a name, or a number from 1");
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

/** @internal The options for reading, and the others. */
export function partOptions<Options extends ReadOptions>(
  options: Options,
): [ReadOptions, Omit<Options, keyof ReadOptions>] {
  const [read, rest] = [true, false].map((isRead) =>
    Object.fromEntries(Object.entries(options).filter(([key]) => key in readFields === isRead)),
  );
  return [read, rest as Omit<Options, keyof ReadOptions>];
}
