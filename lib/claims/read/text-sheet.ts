/** A CSV or TSV file as rows, whatever its encoding, separator and line ends. */
import { CsvError, parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { broken } from "../../checks/check.js";
import { Refusal } from "../../checks/refusal.js";
import { readAmount } from "./amounts.js";
import { isDate } from "./dates.js";
import type { ReadOptions } from "./options.js";
import { MAX_ROWS, type Sheet, scanner, tooManyRows } from "./rows.js";

const SEPARATORS = ["\t", ";", "|", ",", " "];
const SAMPLE_BYTES = 100_000;
const LONGEST_ROW = 1e6;

export function textSheet(bytes: Uint8Array, options: ReadOptions, assume: (assumption: string) => void): Sheet {
  const text = decode(bytes, options.encoding, assume).replace(/\r\n?/g, "\n");
  checkLineCount(text);
  // Excel's own way to name the separator.
  const named = /^"?sep=(.)"?\s*?\n/i.exec(text);
  const utf8 = Buffer.from(named ? text.slice(named[0].length - 1) : text);
  const separator = options.separator ?? named?.[1] ?? likeliestSeparator(utf8.subarray(0, SAMPLE_BYTES));
  return { separator, scan: rowsOf(utf8, separator) };
}

function decode(bytes: Uint8Array, encoding: string | undefined, assume: (assumption: string) => void): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding !== undefined) {
    if (iconv.encodingExists(encoding)) return iconv.decode(buffer, encoding);
    throw broken("--encoding", encoding, 'a known one, such as "utf-8", "windows-1250" or "shift_jis"');
  }
  const opening = buffer.subarray(0, 1000);
  const mark = opening.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff)/.test(mark)) return iconv.decode(buffer, "utf-32");
  const isWide = opening.filter((byte) => byte === 0).length > opening.length / 3;
  const text = isWide || /^(fffe|feff)/.test(mark) ? iconv.decode(buffer, "utf-16") : decodeNarrow(buffer, assume);
  const sample = text.slice(0, 1000);
  if (/^%PDF/.test(sample) || (sample.match(/[^\P{Cc}\t\r\n]/gu)?.length ?? 0) > sample.length / 12) {
    throw new Refusal("it is not a text file or an xlsx workbook. Save it as CSV or xlsx");
  }
  return text;
}

function decodeNarrow(buffer: Buffer, assume: (assumption: string) => void): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(buffer);
  } catch {
    assume("The file is not UTF-8, so it is read as Windows-1252 (--encoding).");
    return iconv.decode(buffer, "windows-1252").replace(/^ï»¿/, "");
  }
}

/** Counting the lines that hold something, outside quotes, is far quicker than parsing them. */
function checkLineCount(text: string): void {
  if (text.length <= 2 * MAX_ROWS) return;
  const next = /"[^"]*"|\n(?=[ \t,;|"]*[^\s,;|"])/g;
  for (let count = 1; next.test(text); )
    if (text[next.lastIndex - 1] === "\n" && ++count > MAX_ROWS) throw tooManyRows();
}

/** The one that best cuts the lines into a date and an amount. */
function likeliestSeparator(sample: Buffer): string {
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    try {
      rowsOf(sample, separator)(({ cells }) => {
        if (cells.length < 2) return;
        const dates = cells.filter(isDate).length;
        const numbers = cells.filter(readAmount).length;
        // A whole claim outweighs its two halves, which a wrong separator finds on either side of a quoted line end.
        const worth = dates > 0 ? (numbers > 0 ? 5 : 2) : Math.min(numbers, 2);
        // Where no claim can be read at all, the header still decides.
        score += worth + 0.001;
      }, 200);
    } catch (error) {
      // The sample may end inside quotes, and a wrong separator may open some.
      if (!(error instanceof Refusal)) throw error;
    }
    // Spaces also part words and thousands, so they count only when nothing else serves.
    return separator === " " ? score / 10 : score;
  });
  return SEPARATORS[scores.indexOf(Math.max(...scores))];
}

function rowsOf(utf8: Buffer, separator: string): Sheet["scan"] {
  return scanner((emit) => {
    let line = 1;
    try {
      parse(utf8, {
        delimiter: separator,
        record_delimiter: "\n",
        relax_quotes: true,
        relax_column_count: true,
        ltrim: true,
        max_record_size: LONGEST_ROW,
        on_record: (fields: string[], { lines }) => {
          if (lines > line) checkQuotes(fields, separator, line);
          emit({ line, cells: fields.map(tidy) });
          line = lines + 1;
          return null;
        },
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const isLong = error.code === "CSV_MAX_RECORD_SIZE";
      throw new Refusal(
        `line ${line} ${isLong ? `is longer than the limit of ${LONGEST_ROW / 1e6} MB, or ` : ""}opens a quotation mark that is never closed`,
      );
    }
  });
}

/** Takes off padding, quotes that padding hid from the parser, and the marks that keep Excel from converting a value. */
function tidy(field: string): string {
  const text = field.replace(/[\0\u200b-\u200f\ufeff]/g, "").trim();
  return /^[="']/.test(text) ? text.replace(/^=?"(.*)"$|^'(\d.*)$/s, "$1$2").trim() : text;
}

/** A stray quotation mark swallows the rows up to the next one, which would lose their claims in silence. */
function checkQuotes(fields: string[], separator: string, line: number): void {
  const isClaim = (text: string): boolean => {
    const cells = text.split(separator).map(tidy);
    return cells.some(isDate) && (cells.some(readAmount) || cells.length >= fields.length);
  };
  if (
    fields.some((field) =>
      field
        .split("\n")
        .slice(1)
        .some((text) => text.includes(separator) && isClaim(text)),
    )
  ) {
    throw new Refusal(`line ${line} opens a quotation mark that takes in the claims after it. Close or remove it`);
  }
}
