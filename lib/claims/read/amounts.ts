/** Amounts as people write them: either decimal mark, thousands parted, currency signs, and accountants' minus signs. */
import { Refusal } from "../../checks/refusal.js";
import type { ReadOptions } from "./options.js";
import { quoted, type SheetCell } from "./rows.js";

const SIGN = String.raw`(?:[A-Z]{0,3}\p{Sc}|${Intl.supportedValuesOf("currency").join("|")}|[kK]r\.?|S?Fr\.?|Rs\.?|zł|Kč|Ft|lei|[eE]uros?|eur|usd|gbp|R|円|元)`;
const AMOUNT = new RegExp(
  String.raw`^([-+(]?)\s*(${SIGN})?\s*([-+(]?)\s*([\d.,](?:[\d.,'’ ]*[\d.,])?)([eE][-+]?\d+)?\s*(\)?)\s*(${SIGN})?\s*([-)]?)$`,
  "u",
);
/** Thousands come in threes, or in India in twos before the last three. */
const digitsWith = (decimal: string, group: string): RegExp =>
  new RegExp(String.raw`^(?=.*\d)(\d*|[1-9]\d{0,2}(?:[${group}'’ ]\d{2,3})*[${group}'’ ]\d{3})(?:[${decimal}](\d*))?$`);
const WITH_POINT = digitsWith(".", ",");
const WITH_COMMA = digitsWith(",", ".");
const CODES: Record<string, string> = { $: "USD", US$: "USD", "€": "EUR", EURO: "EUR", EUROS: "EUR", "£": "GBP" };

/** The value under each decimal mark, or NaN where the text breaks that convention. */
interface AmountReading {
  point: number;
  comma: number;
  currency?: string;
}

/** Whether the cell is empty, or holds one of the usual marks for no value. */
export function isBlank(cell: SheetCell): boolean {
  return typeof cell === "string" && /^(\p{Sc}?\s*[-–—]*|n\/?a|#n\/a|null|none|nil|nan|\.)$/iu.test(cell);
}

export function readAmount(cell: SheetCell): AmountReading | undefined {
  if (typeof cell !== "string") return typeof cell === "number" ? { point: cell, comma: cell } : undefined;
  if (cell.length > 120) return undefined;
  const parts = AMOUNT.exec(
    cell
      .normalize("NFKC")
      .replace(/[−–—]/g, "-")
      .replace(/(\d)[.,]--?/, "$1"),
  );
  if (!parts) return undefined;
  const [, before, prefix, inner, digits, exponent = "", closed, suffix, after] = parts;
  const marks = before + inner + closed + after;
  if (!["", "+", "-", "()"].includes(marks)) return undefined;
  const [point, comma] = [WITH_POINT, WITH_COMMA].map((pattern) => {
    const [, whole, fraction = ""] = pattern.exec(digits) ?? [];
    if (whole === undefined) return Number.NaN;
    return (marks === "" || marks === "+" ? 1 : -1) * Number(`0${whole.replace(/\D/g, "")}.${fraction}0${exponent}`);
  });
  return Number.isNaN(point) && Number.isNaN(comma) ? undefined : { point, comma, currency: prefix ?? suffix };
}

/** The values of each column's cells, or NaN. All the columns together settle the decimal mark. */
export function readAmounts(
  columns: readonly (readonly SheetCell[])[],
  lines: readonly number[],
  { decimal, separator }: Pick<ReadOptions, "decimal" | "separator">,
  assume: (assumption: string) => void,
): { values: Float64Array[]; currencies: string[] } {
  const first: Partial<Record<"point" | "comma" | "open" | "bare", { cell: SheetCell; line: number }>> = {};
  const currencies = new Set<string>();
  let hasOpenComma = false;
  const readings = columns.map((cells) => {
    const [point, comma] = [0, 1].map(() => new Float64Array(cells.length).fill(Number.NaN));
    cells.forEach((cell, i) => {
      const reading = readAmount(cell);
      if (!reading) return;
      point[i] = reading.point;
      comma[i] = reading.comma;
      if (reading.currency) currencies.add(CODES[reading.currency.toUpperCase()] ?? reading.currency.toUpperCase());
      const kind = Number.isNaN(comma[i])
        ? "point"
        : Number.isNaN(point[i])
          ? "comma"
          : point[i] === comma[i]
            ? "bare"
            : "open";
      if (point[i] !== 0) first[kind] ??= { cell, line: lines[i] };
      hasOpenComma ||= kind === "open" && String(cell).includes(",");
    });
    return { point, comma };
  });

  const at = ({ cell, line }: { cell: SheetCell; line: number }): string => `${quoted(cell)} on line ${line}`;
  const advice = "Give --decimal point or --decimal comma";
  if (!decimal && first.point && first.comma) {
    throw new Refusal(
      `the amounts disagree: ${at(first.point)} has a decimal point, and ${at(first.comma)} a decimal comma. ${advice}`,
    );
  }
  if (!decimal && !first.point && !first.comma && first.open) {
    // Three decimals throughout are usual in a comma-separated file, which those who part thousands by points avoid.
    if (separator !== "," || hasOpenComma || first.bare) {
      throw new Refusal(
        `the amounts are ambiguous: the mark in ${at(first.open)} may part thousands or decimals. ${advice}`,
      );
    }
    assume(`The point in amounts such as ${at(first.open)} is a decimal point (--decimal).`);
  }
  const mark = decimal ?? (first.comma ? "comma" : "point");
  return { values: readings.map((reading) => reading[mark]), currencies: [...currencies].sort() };
}
