/** A row that was left out. */
export interface Skipped {
  /** Its line in the file, or its row in the sheet. */
  line: number;
  reason: string;
}

/** Dated losses, oldest first. */
export interface Claims {
  /** The file's name, without its folder. */
  source: string;
  /** The headings of the columns that were read. Several `amounts` are several lines of business. */
  columns: { date: string; amounts: string[] };
  /** In milliseconds since 1970, as written: time zones are ignored. */
  times: Float64Array;
  /** The cost of each claim, over all lines. */
  amounts: Float64Array;
  /** Each line's part of that cost. */
  lines: Float64Array[];
  /** The first and last days observed, as ISO dates, and the years that they span. */
  window: { from: string; to: string; years: number };
  /** Losses below this were not recorded. 0 if there is no such threshold. */
  reportingThreshold: number;
  skipped: Skipped[];
  /** What was assumed in reading, and what looked wrong, in plain words. */
  assumptions: string[];
  warnings: string[];
}
