/** Why a row of the file is not among the claims. */
export type SkipCode =
  | "above-header"
  | "total"
  | "missing-date"
  | "unreadable-date"
  | "missing-amount"
  | "unreadable-amount"
  | "negative-amount"
  | "zero-amount"
  | "outside-window"
  | "below-threshold";

/** A row of the file that was left out. */
export interface Skipped {
  /** Its line in the file, or its row in the sheet, counted from 1. */
  line: number;
  /** Why it was left out, in words for a reader. */
  reason: string;
  /** Why it was left out, for a program to test. `readClaims` always gives it. Without it the cause is unknown. */
  code?: SkipCode;
  /** The first 40 characters of the cell that could not be read. Only the two "unreadable" codes have it. */
  cell?: string;
}

/** Dated losses, oldest first, as `readClaims` gives them. Amounts are in the file's unit of money. */
export interface Claims {
  /** The file's name, without its folder. */
  source: string;
  /** The headings of the columns that were read. */
  columns: {
    /** The heading of the dates. */
    date: string;
    /** The heading of the amounts, or one heading for each line of business. */
    amounts: string[];
  };
  /** The time of each claim, in milliseconds since 1970. Time zones in the file are ignored. */
  times: Float64Array;
  /** The amount (severity) of each claim, summed over the lines of business. */
  amounts: Float64Array;
  /** For each line of business, its part of each claim's amount. */
  lines: Float64Array[];
  /** The observation period. The claim rate is the number of claims divided by its length. */
  window: {
    /** The first day observed, as an ISO date such as "2024-01-01". */
    from: string;
    /** The last day observed, as an ISO date. The whole of that day counts. */
    to: string;
    /** The length of the period, in years. */
    years: number;
  };
  /** The left-truncation point: smaller losses were not recorded. It is 0 if all were. */
  reportingThreshold: number;
  /** The rows that were left out, in the file's order. */
  skipped: Skipped[];
  /** What was assumed in reading the file, a sentence each. */
  assumptions: string[];
  /** What looked wrong in the file, a sentence each. */
  warnings: string[];
}
