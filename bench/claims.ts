/** `ruinlab fit` on large files, and on files past the limits. */
import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { DAY, isoDay } from "../lib/claims/calendar.js";
import { MAX_FILE_BYTES, MAX_ROWS, MAX_UNPACKED_BYTES } from "../lib/claims/read/rows.js";
import { Random } from "../lib/numerics/random.js";
import { range } from "../lib/numerics/range.js";
import { CLI, inScratchFolder, median, ms, report, timeCommand } from "./measure.js";

const DAYS_IN_TWENTY_YEARS = 7305;

/** Excel's serial number for 1 January 2000. */
const SERIAL_OF_2000 = 36_526;

/** Node gives the peak memory in units of 1,024 bytes. */
const MEGABYTES_PER_KIBIBYTE = 1.024e-3;

/** Twenty years of lognormal claims in no order, as a day from 2000 and an amount. */
function claims(count: number): [number, string][] {
  const random = new Random(1);
  const draw = (): [number, string] => [
    Math.floor(DAYS_IN_TWENTY_YEARS * random.uniform()),
    Math.exp(8 + 1.5 * random.normal()).toFixed(2),
  ];
  return Array.from({ length: count }, draw);
}

function csv(count: number): string {
  const rows = claims(count).map(([day, paid], i) => `C-${i},${isoDay(Date.UTC(2000, 0) + day * DAY)},Fire,${paid}\n`);
  return `Claim,Date,Cause,Paid\n${rows.join("")}`;
}

function workbook(sheet: Uint8Array): Uint8Array {
  return zipSync(
    {
      "xl/workbook.xml": strToU8('<workbook><sheets><sheet name="Claims" r:id="a"/></sheets></workbook>'),
      "xl/_rels/workbook.xml.rels": strToU8('<Relationships><Relationship Id="a" Target="a.xml"/></Relationships>'),
      "xl/a.xml": sheet,
    },
    { level: 1 },
  );
}

function xlsx(count: number): Uint8Array {
  const header = ["Date", "Paid"].map((name) => `<c t="inlineStr"><is><t>${name}</t></is></c>`).join("");
  const rows = claims(count).map(
    ([day, paid], i) =>
      `<row r="${i + 2}"><c r="A${i + 2}"><v>${SERIAL_OF_2000 + day}</v></c><c r="B${i + 2}"><v>${paid}</v></c></row>`,
  );
  return workbook(strToU8(`<worksheet><sheetData><row>${header}</row>${rows.join("")}</sheetData></worksheet>`));
}

export function benchClaims(): void {
  inScratchFolder((cwd) => {
    const file = join(cwd, "claims");
    const peak = join(cwd, "peak");
    writeFileSync(
      join(cwd, "note.cjs"),
      'process.on("exit", () => require("node:fs").writeFileSync("peak", String(process.resourceUsage().maxRSS)));',
    );
    const fit = (content: string | Uint8Array | undefined, status = 0): { time: number; megabytes: number } => {
      if (content) writeFileSync(file, content);
      const command = [process.execPath, "--require", "./note.cjs", CLI, "fit", file, "--json"];
      const time = median(range(1, 3).map(() => timeCommand(command, { cwd }, status)));
      return { time, megabytes: Number(readFileSync(peak, "utf8")) * MEGABYTES_PER_KIBIBYTE };
    };

    const usual = Object.entries({ CSV: csv, xlsx }).map(([kind, make]) => {
      const [few, many] = [1e5, 1e6].map((count) => fit(make(count)));
      const what = `Reading and fitting ${kind}: a million rows against`;
      report({
        what: `${what} 100,000`,
        figures: `${ms(many.time)} / ${ms(few.time)}`,
        ratio: many.time / few.time,
        atMost: 15,
      });
      report({
        what: `${what} 1 GB of memory`,
        figures: `${Math.round(many.megabytes)} MB / 1000 MB`,
        ratio: many.megabytes / 1000,
        atMost: 1,
      });
      return few.time;
    })[0];

    const refusal = (what: string, content?: string | Uint8Array): void => {
      const { time } = fit(content, 2);
      report({
        what: `Refusing ${what} against fitting 100,000 rows`,
        figures: `${ms(time)} / ${ms(usual)}`,
        ratio: time / usual,
        atMost: 1,
      });
    };
    truncateSync(file, MAX_FILE_BYTES + 1);
    refusal("a file that is too large");
    refusal("one row too many", `Date,Paid\n${"2020-01-01,1\n".repeat(MAX_ROWS + 1)}`);
    refusal("an xlsx that unpacks too far", workbook(new Uint8Array(MAX_UNPACKED_BYTES + 1)));
  });
}
