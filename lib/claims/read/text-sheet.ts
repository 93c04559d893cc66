/** A CSV or TSV file as rows, whatever its encoding, separator and line ends. */
import { CsvError, parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { broken } from "../../checks/check.js";
import { Refusal } from "../../checks/refusal.js";
import { readAmount } from "./amounts.js";
import { isDate } from "./dates.js";
import type { ReadOptions } from "./options.js";
import { MAX_ROWS, type Sheet, scanner, tooManyRows } from "./rows.js";

/** A tie goes to the earlier one, so those that seldom occur inside a value come first. */
const SEPARATORS = ["\t", ";", "|", ",", " "];

/** Each separator is tried on the start of the file only, so that detection takes no longer for a large one. */
const TRIAL_BYTES = 100_000;
const TRIAL_ROWS = 200;

/** What a row adds to the score of the separator under trial. */
const SCORES = {
  /** More than `date` and `maxNumbers` together, which a wrong separator finds on either side of a quoted line end. */
  dateAndAmount: 5,
  date: 2,
  /** A row with no date scores 1 for each number, up to this. */
  maxNumbers: 2,
  /** Every row that splits at all scores this too, so that the header decides where no claim can be read. */
  split: 0.001,
};

/**
 * Spaces also separate words and thousands, so their score is divided by this, and they win only if nothing else does.
 */
const SPACE_HANDICAP = 10;

/** The encoding, and whether the file is text at all, are judged from this many bytes or characters at its start. */
const OPENING_LENGTH = 1000;

/**
 * Latin text in UTF-16 has a zero in every second byte, and UTF-8 has none. More than one in this many means UTF-16.
 */
const BYTES_PER_ZERO = 3;

/**
 * About one random byte in nine is a control character, and text has next to none. More than one in this many is
 * binary.
 */
const CHARACTERS_PER_CONTROL = 12;

/** A quotation mark that is never closed would make the rest of the file one row, so the parser stops here. */
const MAX_ROW_BYTES = 1e6;

export function textSheet(bytes: Uint8Array, options: ReadOptions, assume: (assumption: string) => void): Sheet {
  const text = decode(bytes, options.encoding, assume).replace(/\r\n?/g, "\n");
  checkLineCount(text);
  // Excel's own way to name the separator.
  const named = /^"?sep=(.)"?\s*?\n/i.exec(text);
  const utf8 = Buffer.from(named ? text.slice(named[0].length - 1) : text);
  const separator = options.separator ?? named?.[1] ?? detectSeparator(utf8.subarray(0, TRIAL_BYTES));
  return { separator, scan: rowsOf(utf8, separator) };
}

function decode(bytes: Uint8Array, encoding: string | undefined, assume: (assumption: string) => void): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (encoding !== undefined) {
    if (iconv.encodingExists(encoding)) return iconv.decode(buffer, encoding);
    throw broken("--encoding", encoding, 'a known one, such as "utf-8", "windows-1250" or "shift_jis"');
  }
  const opening = buffer.subarray(0, OPENING_LENGTH);
  const mark = opening.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff)/.test(mark)) return iconv.decode(buffer, "utf-32");
  const isWide = opening.filter((byte) => byte === 0).length > opening.length / BYTES_PER_ZERO;
  const text = isWide || /^(fffe|feff)/.test(mark) ? iconv.decode(buffer, "utf-16") : decodeNarrow(buffer, assume);
  const sample = text.slice(0, OPENING_LENGTH);
  if (
    /^%PDF/.test(sample) ||
    (sample.match(/[^\P{Cc}\t\r\n]/gu)?.length ?? 0) > sample.length / CHARACTERS_PER_CONTROL
  ) {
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

/** Refuses a file with too many rows before it is parsed. Counting the line ends outside quotes is far quicker. */
function checkLineCount(text: string): void {
  // A row takes at least a character and a line end.
  if (text.length <= 2 * MAX_ROWS) return;
  const next = /"[^"]*"|\n(?=[ \t,;|"]*[^\s,;|"])/g;
  for (let count = 1; next.test(text); )
    if (text[next.lastIndex - 1] === "\n" && ++count > MAX_ROWS) throw tooManyRows();
}

/** The separator that best cuts the lines into a date and an amount. */
function detectSeparator(sample: Buffer): string {
  const scores = SEPARATORS.map((separator) => {
    let score = 0;
    try {
      rowsOf(sample, separator)(({ cells }) => {
        if (cells.length < 2) return;
        const dates = cells.filter(isDate).length;
        const numbers = cells.filter(readAmount).length;
        const withDate = numbers > 0 ? SCORES.dateAndAmount : SCORES.date;
        score += (dates > 0 ? withDate : Math.min(numbers, SCORES.maxNumbers)) + SCORES.split;
      }, TRIAL_ROWS);
    } catch (error) {
      // The sample may end inside quotes, and a wrong separator may open some.
      if (!(error instanceof Refusal)) throw error;
    }
    return separator === " " ? score / SPACE_HANDICAP : score;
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
        max_record_size: MAX_ROW_BYTES,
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
        `line ${line} ${isLong ? `is longer than the limit of ${MAX_ROW_BYTES / 1e6} MB, or ` : ""}opens a quotation mark that is never closed`,
      );
    }
  });
}

/**
 * Takes off padding, quotes that padding hid from the parser, and the marks that keep Excel from converting a value.
 */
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
