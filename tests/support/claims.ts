/** Claims with a known distribution, and the files that hold them. */
import { strToU8, zipSync } from "fflate";
import { readClaims } from "../../lib/claims/read/index.js";
import { escapeHtml } from "../../lib/display/text.js";
import { Random } from "../../lib/numerics/random.js";
import { workspace } from "./workspace.js";

export const DAY = 86_400_000;
export const isoOf = (time) => new Date(time).toISOString().slice(0, 10);

const { write, path } = workspace();

/** Reads `content` as a file. */
export function read(content, options) {
  write("claims", content);
  return readClaims(path("claims"), options);
}

export const lognormalOf = (random, meanlog = 0, sdlog = 1) => Math.exp(meanlog + sdlog * random.normal());

/** Poisson arrivals from 2000 on, as [time, ...amounts]. `amounts` is given the waits so far, in years. */
export function simulate({ seed, rate, years, amounts = (random) => lognormalOf(random) }) {
  const random = new Random(seed);
  const rows = [];
  const waits = [];
  for (let time = Date.UTC(2000, 0); ; ) {
    waits.push(-Math.log(random.uniform()) / rate);
    time += waits.at(-1) * 365.25 * DAY;
    if (time >= Date.UTC(2000 + years, 0)) return rows;
    rows.push([time, amounts(random, waits)].flat());
  }
}

export const csvOf = (rows, header = "date,amount") =>
  [header, ...rows.map(([time, ...amounts]) => [isoOf(time), ...amounts].join())].join("\n");

export const zipOf = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));

/** `sheets` maps names to rows. A cell is a text, a number, `{ serial }` for a number styled as a date, or `{ xml }`. */
export function workbookOf(sheets, { from1904 = false } = {}) {
  const strings = [];
  const cellXml = (cell, address) => {
    if (cell === undefined) return "";
    if (typeof cell === "string") return `<c r="${address}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    if (cell.xml) return `<c r="${address}" ${cell.xml}</c>`;
    return `<c r="${address}"${cell.serial ? ' s="1"' : ""}><v>${cell.serial ?? cell}</v></c>`;
  };
  const rowXml = (row, i) =>
    `<row r="${i + 1}">${row.map((cell, j) => cellXml(cell, String.fromCharCode(65 + j) + (i + 1))).join("")}</row>`;
  const each = (part) => Object.keys(sheets).map(part).join("");
  const pages = Object.values(sheets).map((rows, i) => [
    `xl/worksheets/s${i}.xml`,
    `<worksheet><sheetData>${rows.map(rowXml).join("")}</sheetData></worksheet>`,
  ]);
  return zipOf({
    "xl/workbook.xml": `<workbook><workbookPr date1904="${from1904}"/><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Target="worksheets/s${i}.xml"/>`)}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escapeHtml(text)}</t></si>`).join("")}</sst>`,
    ...Object.fromEntries(pages),
  });
}
