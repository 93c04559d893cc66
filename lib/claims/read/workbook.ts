/**
 * The sheets of an xlsx workbook as rows. They are streamed: the packaged readers hold every sheet whole, with each row
 * padded to the widest, so one stray cell far to the right would exhaust the memory.
 */
import { messageOf, Refusal } from "../../checks/refusal.js";
import { DAY } from "../calendar.js";
import { type Archive, readXml, unpack } from "./archive.js";
import { serialTime } from "./dates.js";
import { MAX_COLUMNS, type Row, type Sheet, type SheetCell, scanner } from "./rows.js";

/** Workbooks from older Macs count days from 1904. */
const DAYS_TO_1904 = 1462;

/**
 * Excel's dates end with the year 9999, just below this serial number. A larger number is no date, whatever its style.
 */
const MAX_SERIAL = 3e6;

/** The numbers that the xlsx standard gives to its built-in date formats. */
const BUILT_IN_DATE_FORMAT = /^(1[4-7]|2[27-9]|3[016]|5[0-8])$/;

/** What all the sheets of a workbook refer to. */
interface WorkbookContext {
  strings: string[];
  /** For each style, whether it shows a number as a date. */
  isDateStyle: boolean[];
  /** The days to add to a serial date. */
  offset: number;
}

export async function workbookSheets(bytes: Buffer): Promise<Sheet[]> {
  const archive = await unpack(bytes).catch((error) => {
    throw error instanceof Refusal ? error : new Refusal(`the workbook is damaged: ${messageOf(error)}`);
  });
  if (!archive.has("xl/workbook.xml"))
    throw new Refusal("it is an archive, but not an xlsx workbook. Save it as xlsx or CSV");
  const links = new Map<string, string>();
  readXml(archive, "xl/_rels/workbook.xml.rels", {
    open(name, attributes) {
      if (name !== "Relationship") return;
      const { Id, Type = "", Target = "" } = attributes();
      for (const key of [Id, Type.replace(/.*\//, "/")])
        links.set(key, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`);
    },
  });
  const shared: WorkbookContext = {
    strings: sharedStrings(archive, links.get("/sharedStrings") ?? "xl/sharedStrings.xml"),
    isDateStyle: dateStyles(archive, links.get("/styles") ?? "xl/styles.xml"),
    offset: 0,
  };
  const sheets: Record<string, string>[] = [];
  readXml(archive, "xl/workbook.xml", {
    open(name, attributes) {
      if (name === "workbookPr" && /^(1|true)$/.test(attributes().date1904)) shared.offset = DAYS_TO_1904;
      if (name === "sheet") sheets.push(attributes());
    },
  });
  return sheets.map((sheet) => {
    const path = links.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1] ?? "") ?? "";
    const scan = scanner((emit) => readSheet(archive, path, shared, emit));
    return { name: sheet.name, isHidden: /hidden/i.test(sheet.state), offset: shared.offset, scan };
  });
}

/** Gathers the text of a string or a cell: its value and its runs, without its formula and its phonetic guides. */
class TextCollector {
  private text = "";
  private isInside = false;
  private isGuide = false;

  mark(name: string, isOpen: boolean): void {
    if (name === "rPh") this.isGuide = isOpen;
    else if (name === "t" || name === "v") this.isInside = isOpen && !this.isGuide;
  }

  add(text: string): void {
    if (this.isInside) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = "";
    return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
  }
}

function sharedStrings(archive: Archive, path: string): string[] {
  const strings = [] as string[];
  const content = new TextCollector();
  readXml(archive, path, {
    open: (name) => content.mark(name, true),
    close: (name) => (name === "si" ? strings.push(content.take()) : content.mark(name, false)),
    text: (text) => content.add(text),
  });
  return strings;
}

function dateStyles(archive: Archive, path: string): boolean[] {
  const codes = new Map<string, string>();
  const styles = [] as boolean[];
  let isListing = false;
  readXml(archive, path, {
    open(name, attributes) {
      if (name === "cellXfs") isListing = true;
      if (name !== "numFmt" && !(name === "xf" && isListing)) return;
      const { numFmtId, formatCode } = attributes();
      if (name === "numFmt") codes.set(numFmtId, formatCode ?? "");
      else {
        const code = codes.get(numFmtId)?.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
        // A custom format shows a date if it has a code for the day or the year, and none for a number's digits.
        styles.push(
          code === undefined
            ? BUILT_IN_DATE_FORMAT.test(numFmtId)
            : /[dy]/i.test(code) && !/[#0]/.test(code.replace(/s\.0+/, "")),
        );
      }
    },
    close(name) {
      if (name === "cellXfs") isListing = false;
    },
  });
  return styles;
}

function readSheet(archive: Archive, path: string, shared: WorkbookContext, emit: (row: Row) => void): void {
  const content = new TextCollector();
  let row: Row = { line: 0, cells: [] };
  let cell = {} as Record<string, string>;
  let column = -1;
  readXml(archive, path, {
    open(name, attributes) {
      if (name === "row") {
        row = { line: Number(attributes().r ?? row.line + 1), cells: [] };
        column = -1;
      } else if (name === "c") {
        cell = attributes();
        column = cell.r ? columnOf(cell.r) : column + 1;
      } else content.mark(name, true);
    },
    close(name) {
      if (name === "row") emit(row);
      else if (name === "c") {
        const value = cellFrom(content.take(), cell, shared);
        if (value !== "" && column < MAX_COLUMNS) row.cells[column] = value;
      } else content.mark(name, false);
    },
    text: (text) => content.add(text),
  });
}

/** The column of an address such as "AB12", counted from 0. Its letters are a number in base 26, with A as 1. */
function columnOf(address: string): number {
  let column = 0;
  // Letters have codes above 64 and digits below. The low five bits of a letter are its place in the alphabet.
  for (let i = 0; address.charCodeAt(i) > 64; i++) column = 26 * column + (address.charCodeAt(i) & 31);
  return column - 1;
}

function cellFrom(
  text: string,
  { t: type = "n", s: style = "0" }: Record<string, string>,
  shared: WorkbookContext,
): SheetCell {
  if (text === "") return "";
  if (type === "s") return shared.strings[Number(text)] ?? "";
  if (type === "b") return text === "1" ? "TRUE" : "FALSE";
  const number = Number(text);
  if (type !== "n" || !Number.isFinite(number)) return text;
  return shared.isDateStyle[Number(style)] && number >= 1 && number < MAX_SERIAL
    ? { time: serialTime(number) + shared.offset * DAY }
    : number;
}
