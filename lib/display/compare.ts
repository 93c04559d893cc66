/** Sets a computed table against the one that a paper prints, and says whether they agree. */
import type { Column, Table } from "./table.js";

/** A table as a paper prints it, for `compare`. `ruinlab/printed` holds those of the papers that ruinlab reproduces. */
export interface PrintedTable {
  /** The parameters that the paper used, by name. A verdict says so if `compare` is given other values for them. */
  parameters: Record<string, number>;
  /** The headings. The first column labels the rows. */
  columns: readonly string[];
  /** Each row is its label and then its values. Those are texts, since the last digit sets the precision, or `null`. */
  rows: readonly (readonly [number | string, ...(string | null)[]])[];
  /**
   * The largest absolute tolerance, for a paper that drops trailing zeros: 1e-5 if it prints 0.3 for 0.30000. By
   * default each value's own last digit decides.
   */
  resolution?: number;
  /** The absolute tolerance of every value, for a source that is less accurate than its last digit. None by default. */
  trust?: number;
  /** Why the printed values are wrong. By default a verdict says that the cause of a difference is not known. */
  erratum?: string;
}

/**
 * A correctly rounded value is within half a unit of its last digit. The small excess allows for floating-point error.
 */
const MAX_ROUNDING_GAP = 0.5 + 1e-6;

/**
 * The table with each printed value beside its own, and a verdict. Cells are paired by heading and row label, and
 * match when they are within one unit of the last printed digit. `parameters` are those that `computed` used.
 *
 * @example
 * const columns = [
 *   { name: "u", values: [0, 1] },
 *   { name: "ψ", values: [3 / 7, 15 / 49] },
 * ];
 * const printed: PrintedTable = { parameters: {}, columns: ["u", "ψ"], rows: [[0, "0.42857"], [1, "0.30612"]] };
 * compare(table({ title: "Ultimate ruin", columns }), printed).verdict?.matches; // true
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
  return { ...computed, columns, verdict: verdictOn(gaps, printed, parameters) };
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
    findings.push(`${which} off.`, cause ?? "The cause is not known.");
  }
  if (gaps.length < total)
    findings.push(`There is no counterpart here for ${total - gaps.length} of ${total} printed values.`);
  if (findings.length > 0) return { matches: false, text: findings.join(" ") };
  const [all, their] = total === 1 ? ["The printed value is", "its"] : [`All ${total} printed values are`, "their"];
  if (printed.trust) return { matches: true, text: `${all} reproduced to ${printed.trust}, ${their} own accuracy.` };
  const near = gaps.filter((gap) => gap > MAX_ROUNDING_GAP).length;
  const rounding = near > 0 ? `, ${near} of them give or take one` : "";
  return { matches: true, text: `${all} reproduced to ${their} last digit${rounding}.` };
}
