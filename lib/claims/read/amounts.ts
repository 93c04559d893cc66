/**
 * Amounts as people write them: either decimal mark, thousands separators, currency signs, and brackets for a minus.
 */
import { Refusal } from "../../checks/refusal.js";
import type { ReadOptions } from "./options.js";
import { quoted, type SheetCell } from "./rows.js";

const CURRENCY = String.raw`(?:[A-Z]{0,3}\p{Sc}|${Intl.supportedValuesOf("currency").join("|")}|[kK]r\.?|S?Fr\.?|Rs\.?|zł|Kč|Ft|lei|[eE]uros?|eur|usd|gbp|R|円|元)`;
/** A minus or a bracket may stand on either side of the currency, which may come before or after the digits. */
const AMOUNT = new RegExp(
  String.raw`^([-+(]?)\s*(${CURRENCY})?\s*([-+(]?)\s*([\d.,](?:[\d.,'’ ]*[\d.,])?)([eE][-+]?\d+)?\s*(\)?)\s*(${CURRENCY})?\s*([-)]?)$`,
  "u",
);
/** Digits are grouped in threes, or in India in twos before the last three. */
const digitsWith = (decimal: string, group: string): RegExp =>
  new RegExp(String.raw`^(?=.*\d)(\d*|[1-9]\d{0,2}(?:[${group}'’ ]\d{2,3})*[${group}'’ ]\d{3})(?:[${decimal}](\d*))?$`);
const WITH_POINT = digitsWith(".", ",");
const WITH_COMMA = digitsWith(",", ".");
/** Spellings of one currency, so that a file that mixes "$" and "USD" is not taken to mix currencies. */
const CURRENCY_CODES: Record<string, string> = {
  $: "USD",
  US$: "USD",
  "€": "EUR",
  EURO: "EUR",
  EUROS: "EUR",
  "£": "GBP",
};

/** A longer cell is prose. Skipping it keeps the time that the patterns take bounded. */
const MAX_AMOUNT_LENGTH = 120;

/** What one cell shows about the decimal mark. A "neutral" cell, such as 12, has one value under both. */
type MarkEvidence = "point" | "comma" | "ambiguous" | "neutral";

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
  if (cell.length > MAX_AMOUNT_LENGTH) return undefined;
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

function evidenceOf({ point, comma }: AmountReading): MarkEvidence {
  if (Number.isNaN(comma)) return "point";
  if (Number.isNaN(point)) return "comma";
  return point === comma ? "neutral" : "ambiguous";
}

/** The values of each column's cells, or NaN. All the columns together settle the decimal mark. */
export function readAmounts(
  columns: readonly (readonly SheetCell[])[],
  lines: readonly number[],
  { decimal, separator }: Pick<ReadOptions, "decimal" | "separator">,
  assume: (assumption: string) => void,
): { values: Float64Array[]; currencies: string[] } {
  const first: Partial<Record<MarkEvidence, { cell: SheetCell; line: number }>> = {};
  const currencies = new Set<string>();
  let hasAmbiguousComma = false;
  const readings = columns.map((cells) => {
    const [point, comma] = [0, 1].map(() => new Float64Array(cells.length).fill(Number.NaN));
    cells.forEach((cell, i) => {
      const reading = readAmount(cell);
      if (!reading) return;
      point[i] = reading.point;
      comma[i] = reading.comma;
      if (reading.currency)
        currencies.add(CURRENCY_CODES[reading.currency.toUpperCase()] ?? reading.currency.toUpperCase());
      const evidence = evidenceOf(reading);
      if (point[i] !== 0) first[evidence] ??= { cell, line: lines[i] };
      hasAmbiguousComma ||= evidence === "ambiguous" && String(cell).includes(",");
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
  if (!decimal && !first.point && !first.comma && first.ambiguous) {
    // Countries that group thousands with points seldom separate fields with commas. So in a comma-separated file
    // whose amounts all look like that, the point is taken as a decimal point.
    if (separator !== "," || hasAmbiguousComma || first.neutral) {
      throw new Refusal(
        `the amounts are ambiguous: the mark in ${at(first.ambiguous)} may separate thousands or decimals. ${advice}`,
      );
    }
    assume(`The point in amounts such as ${at(first.ambiguous)} is a decimal point (--decimal).`);
  }
  const mark = decimal ?? (first.comma ? "comma" : "point");
  return { values: readings.map((reading) => reading[mark]), currencies: [...currencies].sort() };
}
