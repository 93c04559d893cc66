/** Tables as plain data. */
import { broken } from "../checks/check.js";
import type { Answer } from "../quantities/answer.js";
import { ANSWER_DIGITS, pointsOf, warningLines } from "./answer.js";
import { formatError } from "./text.js";
import { type Cell, unpack, type Values } from "./values.js";

/** What `table` lays out. */
export interface TableOptions {
  /** The caption. On a built page, one that starts like "Table 2." keeps that number. */
  title: string;
  /** Names the CSV file. By default it is made from the title. */
  name?: string;
  /** The columns from left to right, all of one length. */
  columns: readonly {
    /** The heading. */
    name: string;
    /**
     * The cells from the top down. Answers bring their method, error and warnings, which are stated under the table.
     */
    values: Values;
    /** How many significant digits to show, from 1 to 17. 6 by default. The CSV file is not affected. */
    digits?: number;
    /** How many decimal places to show, from 0 to 17, unless `digits` is given. By default, the table's `decimals`. */
    decimals?: number;
  }[];
  /**
   * How many decimal places to show, in each column after the first that sets no format of its own. By default numbers
   * are shown to 6 significant digits.
   */
  decimals?: number;
}

/** A table as plain data. A cell shows it if it is the last expression, or is given to `show`. */
export interface Table {
  /** Tells a table from the other things that `show` takes. */
  kind: "table";
  /** The name of its CSV file without the ending: lower-case letters and digits, joined by hyphens. */
  name: string;
  /** The caption. */
  title: string;
  /** The columns from left to right. */
  columns: Column[];
  /** The sentences under the table: how the values were found, their estimated error, and any warnings. */
  notes: string[];
  /** How the table agrees with a printed one. Only a table from `compare` has it. */
  verdict?: {
    /** Whether every printed value was reproduced. */
    matches: boolean;
    /** The finding in words, with the cause of a difference where that is known. */
    text: string;
  };
}

/** One column of a table. */
export interface Column {
  /** The heading. */
  name: string;
  /** The cells from the top down, with every digit kept. `null` is an empty cell. */
  values: Cell[];
  /** How many significant digits are shown. 6 by default. */
  digits?: number;
  /** How many decimal places are shown. By default `digits` decides. */
  decimals?: number;
  /** How many significant digits the CSV file keeps. All of them by default. */
  precision?: number;
  /** The printed value of each row, or `null` where there is none. Only a table from `compare` has them. */
  printed?: ({
    /** The value as the source prints it. */
    text: string;
    /** Whether the computed value agrees with it. */
    matches: boolean;
  } | null)[];
}

/** A double has no more significant digits than this. */
const MAX_DIGITS = 17;

/** A slug is cut to this many characters, which leaves room for folders within Windows' limit on a path. */
const MAX_SLUG_LENGTH = 60;

/**
 * Makes a table from columns of numbers, texts or answers. A built page offers it as CSV and LaTeX.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const reserve = [0, 5, 10];
 * const psi = ruinProbability({ kind: "renewal", premium: 1.2, wait: unit, claim: unit }, { reserve });
 * const columns = [
 *   { name: "Initial capital", values: reserve },
 *   { name: "Probability", values: psi, digits: 4 },
 * ];
 * show(table({ title: "Ultimate ruin", columns }));
 */
export function table({ title, name = title, columns, decimals }: TableOptions): Table {
  checkDigits("decimals", decimals, 0);
  if (typeof title !== "string") throw broken("the table's title", title, "a text");
  if (!Array.isArray(columns) || columns.length === 0) throw broken("columns", columns, "a list of { name, values }");
  const answers: Answer<number | number[]>[] = [];
  const filled = columns.map(({ name, values, digits, decimals: own }: TableOptions["columns"][number], i): Column => {
    checkDigits(`columns[${i}].decimals`, own, 0);
    checkDigits(`columns[${i}].digits`, digits, 1);
    const found = unpack(values, `columns[${i}].values`);
    for (const answer of found.answers) answers.push(answer);
    const format = digits === undefined ? { decimals: own ?? (i > 0 ? decimals : undefined) } : { digits };
    return { name: String(name), values: found.cells, ...format, precision: found.answers[0] && ANSWER_DIGITS };
  });
  const height = filled[0].values.length;
  const ragged = filled.find(({ values }) => values.length !== height);
  if (ragged) throw broken(`the length of column "${ragged.name}"`, ragged.values.length, `${height}, as in the first`);
  const notes = [...accuracyNote(answers), ...warningLines(answers)];
  return { kind: "table", name: slug(name) || "table", title, columns: filled, notes };
}

/** @internal Lower-case letters and digits, joined by hyphens: safe as a file name and in a link. */
export function slug(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return Array.from(words.join("-")).slice(0, MAX_SLUG_LENGTH).join("");
}

function checkDigits(where: string, count: number | undefined, min: number): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= min && count <= MAX_DIGITS)) {
    throw broken(where, count, `a whole number from ${min} to ${MAX_DIGITS}`);
  }
}

function accuracyNote(answers: Answer<number | number[]>[]): string[] {
  if (answers.length === 0) return [];
  const estimators = [...new Set(answers.flatMap(({ estimator }) => estimator ?? []))].join(", ");
  const methods = new Set(
    answers.map(({ method }) => (method === "simulation" && estimators ? `${method} (${estimators})` : method)),
  );
  const points = answers.flatMap(pointsOf);
  const worst = (key: "error" | "standardError", name: string): string => {
    const max = points.reduce(
      (top, point) => Math.max(top, point.value && (point[key] ?? 0) / Math.abs(point.value)),
      0,
    );
    return max > 0 ? ` ${name} at most ${formatError(max)}.` : "";
  };
  return [
    `Method: ${new Intl.ListFormat("en-GB").format(methods)}.${worst("error", "Estimated relative error")}${worst("standardError", "Relative standard error")}`,
  ];
}
