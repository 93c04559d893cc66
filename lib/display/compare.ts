/** Sets a computed table against the one that a paper prints, and says whether they agree. */
import type { Column, Table } from "./table.js";

export interface PrintedTable {
  /** The parameters that the paper used. */
  parameters: Record<string, number>;
  /** The headings. The first column labels the rows. */
  columns: readonly string[];
  /** Values are texts, as printed, since their last digit sets the precision. `null` is a missing cell. */
  rows: readonly (readonly [number | string, ...(string | null)[]])[];
  /** The coarsest last digit to assume, for a paper that drops trailing zeros and prints 0.3 for 0.30000. */
  resolution?: number;
  /** The accuracy that the source claims, where that is less than its last digit. */
  trust?: number;
  /** Why the printed values are wrong, where that is known. */
  erratum?: string;
}

/**
 * The table with each printed value beside its own, and a verdict. Cells are paired by heading and row label, and
 * match when they are within one unit of the last printed digit. `parameters` are those that `computed` used.
 */
export function compare(computed: Table, printed: PrintedTable, parameters: Record<string, number> = {}): Table {
  const labels = computed.columns[0].values;
  const gaps: number[] = [];
  const columns = computed.columns.map((column): Column => {
    const index = printed.columns.indexOf(column.name);
    if (index < 1) return column;
    const cells = column.values.map((value, row) => {
      const text = printed.rows.find(([label]) => label === labels[row])?.[index];
      if (typeof text !== "string" || typeof value !== "number") return null;
      const unit = printed.trust ?? Math.min(lastDigit(text), printed.resolution ?? Infinity);
      const gap = Math.abs(value - numberIn(text)) / unit;
      gaps.push(gap);
      return { text, matches: gap <= 1 };
    });
    return { ...column, printed: cells };
  });
  const notes = ["Printed values are in brackets.", ...computed.notes];
  return { ...computed, columns, notes, verdict: verdictOn(gaps, printed, parameters) };
}

/** A decimal, or a fraction such as "5/6". */
function numberIn(text: string): number {
  const [top, bottom = "1"] = text.split("/");
  return Number(top) / Number(bottom);
}

/** What one unit in the last digit is worth: 0.001 for "7.064", and 1e-7 for "6.18E-05". */
function lastDigit(text: string): number {
  const [digits, exponent = "0"] = text.toLowerCase().split("e");
  return 10 ** (Number(exponent) - (digits.split(".")[1]?.length ?? 0));
}

/** `gaps` are in units of the last printed digit. */
function verdictOn(gaps: number[], printed: PrintedTable, parameters: Record<string, number>): Table["verdict"] {
  const total = printed.rows.flatMap(([, ...cells]) => cells).filter((cell) => cell !== null).length;
  const wrong = gaps.filter((gap) => !(gap <= 1)).length;
  const changed = Object.entries(parameters)
    .filter(([name, value]) => Object.hasOwn(printed.parameters, name) && printed.parameters[name] !== value)
    .map(([name, value]) => `${name} is ${value} here and ${printed.parameters[name]} in the paper`);
  const findings: string[] = [];
  if (wrong > 0) {
    const cause = changed.length > 0 ? `The parameters are not the same: ${changed.join("; ")}.` : printed.erratum;
    const which =
      total === 1 ? "The printed value is" : `${wrong} of ${total} printed values ${wrong === 1 ? "is" : "are"}`;
    findings.push(`${which} off, and highlighted.`, cause ?? "The cause is not known.");
  }
  if (gaps.length < total)
    findings.push(`There is no counterpart here for ${total - gaps.length} of ${total} printed values.`);
  if (findings.length > 0) return { matches: false, text: findings.join(" ") };
  const [all, their] = total === 1 ? ["The printed value is", "its"] : [`All ${total} printed values are`, "their"];
  if (printed.trust) return { matches: true, text: `${all} reproduced to ${printed.trust}, ${their} own accuracy.` };
  const near = gaps.filter((gap) => gap > 0.5 + 1e-6).length;
  const rounding = near > 0 ? `, ${near} of them give or take one` : "";
  return { matches: true, text: `${all} reproduced to ${their} last digit${rounding}.` };
}
