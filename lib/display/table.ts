/** Tables as plain data. */
import { broken } from "../checks/check.js";
import type { Answer } from "../quantities/answer.js";
import { ANSWER_DIGITS, pointsOf, warningLines } from "./answer.js";
import { formatError } from "./text.js";
import { type Cell, unpack, type Values } from "./values.js";

export interface TableOptions {
  title: string;
  /** Names the CSV file. By default it is made from the title. */
  name?: string;
  columns: readonly {
    name: string;
    values: Values;
    /** How many significant digits to show: 6 by default. The CSV file is not affected. */
    digits?: number;
    /** Or how many decimal places. */
    decimals?: number;
  }[];
  /** Shows this many decimal places, in each column after the first that sets no `digits`. */
  decimals?: number;
}

export interface Table {
  kind: "table";
  name: string;
  title: string;
  columns: Column[];
  /** Said under the table: how the values were found, their error, and any warnings. */
  notes: string[];
  /** Set by `compare`. */
  verdict?: { matches: boolean; text: string };
}

export interface Column {
  name: string;
  values: Cell[];
  digits?: number;
  decimals?: number;
  /** The significant digits that the CSV file keeps. Without it, all. */
  precision?: number;
  /** Set by `compare`, for each row that has a printed value. */
  printed?: ({ text: string; matches: boolean } | null)[];
}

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
  return Array.from(words.join("-")).slice(0, 60).join("");
}

function checkDigits(where: string, count: number | undefined, min: number): void {
  if (count !== undefined && !(Number.isInteger(count) && count >= min && count <= 17)) {
    throw broken(where, count, `a whole number from ${min} to 17`);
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
    return max > 0 ? ` Relative ${name} at most ${formatError(max)}.` : "";
  };
  return [
    `Method: ${new Intl.ListFormat("en-GB").format(methods)}.${worst("error", "error")}${worst("standardError", "standard error")}`,
  ];
}
