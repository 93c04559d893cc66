import { truncateSync } from "node:fs";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { DAY, isoOf, read, workbookOf, zipOf } from "../../../tests/support/claims.js";
import { workspace } from "../../../tests/support/workspace.js";
import { Refusal } from "../../checks/refusal.js";
import { readClaims } from "./index.js";

const CLAIMS = [
  [Date.UTC(2019, 0, 5), 1234.5],
  [Date.UTC(2019, 2, 14), 80],
  [Date.UTC(2019, 2, 14), 80],
  [Date.UTC(2020, 1, 29), 1234567.89],
  [Date.UTC(2020, 8, 1), 0.75],
  [Date.UTC(2021, 11, 31), 20000],
];
const pairsOf = ({ times, amounts }) => Array.from(times, (time, i) => [time - (time % DAY), amounts[i]]);
const serialOf = (time) => time / DAY + 25569;

const spelled = (locale, options) => (time) => new Date(time).toLocaleString(locale, { timeZone: "UTC", ...options });
const DATES = {
  iso: isoOf,
  stamped: (time) => `${isoOf(time)}T13:45:00Z`,
  compact: (time) => isoOf(time).replaceAll("-", ""),
  serial: serialOf,
  american: spelled("en-US", { dateStyle: "short" }),
  clocked: spelled("en-US"),
  british: spelled("en-GB", { dateStyle: "short" }),
  long: spelled("en-US", { dateStyle: "full" }),
  abbreviated: (time) => spelled("en-GB", { dateStyle: "medium" })(time).replaceAll(" ", "-"),
  ...Object.fromEntries(["de", "fr", "es"].map((locale) => [locale, spelled(locale, { dateStyle: "long" })])),
  dotted: spelled("de", { dateStyle: "medium" }),
};
const money = (locale, currency) => (amount) => amount.toLocaleString(locale, { style: "currency", currency });
const AMOUNTS = {
  plain: String,
  exponent: (amount) => amount.toExponential().toUpperCase(),
  comma: (amount) => String(amount).replace(".", ","),
  dollars: money("en-US", "USD"),
  german: money("de", "EUR"),
  french: money("fr", "EUR"),
  swiss: money("de-CH", "CHF"),
  indian: money("en-IN", "INR"),
  danish: money("da", "DKK"),
};

test("any mix of the usual ways to save a file gives the clean file's claims", async () => {
  const style = fc.record({
    date: fc.constantFrom(...Object.keys(DATES)),
    amount: fc.constantFrom(...Object.keys(AMOUNTS)),
    separator: fc.constantFrom(",", ";", "\t", "|"),
    end: fc.constantFrom("\n", "\r\n", "\r"),
    encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be"),
    rows: fc.shuffledSubarray(CLAIMS, { minLength: CLAIMS.length }),
    order: fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 }),
    ...Object.fromEntries(["mark", "title", "gaps", "total", "quotes"].map((name) => [name, fc.boolean()])),
  });
  await fc.assert(
    fc.asyncProperty(style, async (how) => {
      const amount = AMOUNTS[how.amount];
      const field = (cell) =>
        how.quotes || /["\n]/.test(cell) || String(cell).includes(how.separator)
          ? `"${String(cell).replaceAll('"', '""')}"`
          : cell;
      const line = (cells) => how.order.map((i) => field(cells[i])).join(how.separator);
      const lines = [
        ...(how.title ? ["Fire claims, 2019 to 2021", ""] : []),
        line(["Claim no.", "Date of loss", "Paid", "Remark"]),
        ...how.rows.flatMap(([time, paid], i) => [
          line([1001 + i, DATES[how.date](time), amount(paid), 'Façade; "burnt",\nagain']),
          ...(how.gaps ? [how.separator.repeat(3)] : []),
        ]),
        ...(how.total ? [line(["Total", "", amount(1255963.14), ""])] : []),
      ];
      const claims = await read(iconv.encode(lines.join(how.end), how.encoding, { addBOM: how.mark }));
      expect(pairsOf(claims)).toEqual(CLAIMS);
      expect(claims.skipped.map(({ reason }) => reason)).toEqual(how.total ? ["it is a total"] : []);
      expect(claims.window).toEqual({ from: "2019-01-01", to: "2021-12-31", years: 3 });
    }),
    { numRuns: 500 },
  );
});

test("Windows text, Excel's sep= line and a file with no header are read", async () => {
  const body = CLAIMS.map(([time, paid]) => `${isoOf(time)};€ ${AMOUNTS.comma(paid)}`).join("\r\n");
  const windows = await read(iconv.encode(`sep=;\r\nDatum;Schadenhöhe\r\n${body}`, "windows-1252"));
  expect([pairsOf(windows), windows.columns.amounts]).toEqual([CLAIMS, ["Schadenhöhe"]]);
  expect(pairsOf(await read(body))).toEqual(CLAIMS);
});

test("commas in dates, amounts and quoted lines do not pass for the separator", async () => {
  const rows = CLAIMS.map(([time, paid]) => `${DATES.clocked(time)}|"burnt,\nagain"|${AMOUNTS.danish(paid)}`);
  expect(pairsOf(await read(["Date|Remark|Paid", ...rows].join("\n")))).toEqual(CLAIMS);
});

test("the loss is told from the other numbers by its heading", async () => {
  const { columns } = await read("Policy no,Loss year,Date,Sum insured,Insured loss\n7,2020,2020-01-02,900,5");
  expect(columns).toEqual({ date: "Date", amounts: ["Insured loss"] });
});

test("each row that is left out is listed by its line, with the reason", async () => {
  const rows = ["2020-01-01,5", ",6", "2020-02-30,7", "", "2020-03-01,", "2020-03-02,lots", "2020-03-03,0"];
  const more = ["2020-03-04,(8)", "2020-03-05,1", "2021-01-01,9", "2020-04-01,10"];
  const claims = await read(["date,amount", ...rows, ...more].join("\n"), { to: "2020", reportingThreshold: 2 });
  expect([...claims.amounts]).toEqual([5, 10]);
  expect(claims.skipped.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
    "3 no date",
    '4 no date: "2020-02-30" is not one',
    "6 no amount",
    '7 no amount: "lots" is not a number',
    "8 the amount is zero",
    "9 the amount is negative",
    "10 the amount is below the reporting threshold",
    "11 the date is outside the window",
  ]);
  expect(claims.skipped.map(({ code, cell }) => (cell ? [code, cell] : code))).toEqual([
    "missing-date",
    ["unreadable-date", "2020-02-30"],
    "missing-amount",
    ["unreadable-amount", "lots"],
    "zero-amount",
    "negative-amount",
    "below-threshold",
    "outside-window",
  ]);
});

const JANUARY = Date.UTC(2020, 0, 2);
const FEBRUARY = Date.UTC(2020, 1, 1);
test.each([
  ["date,amount\n01/02/2020,5", /"01\/02\/2020" on line 2.*--date-order/, { dateOrder: "day-first" }, [FEBRUARY, 5]],
  ["date,amount\n01/02/2020,5", /ambiguous/, { dateOrder: "month-first" }, [JANUARY, 5]],
  ["date;amount\n2020-01-02;1,234", /"1,234" on line 2.*--decimal/, { decimal: "point" }, [JANUARY, 1234]],
  ["date;amount\n2020-01-02;1.234", /ambiguous/, { decimal: "comma" }, [JANUARY, 1234]],
  ["date,paid,incurred\n2020-01-02,5,7", /"paid" and "incurred".*--amount/, { amount: "Incurred" }, [JANUARY, 7]],
  ["date,paid,incurred\n2020-01-02,5,7", /several columns/, { amount: [2, 3] }, [JANUARY, 12]],
  ["opened,closed,amount\n2020-01-02,2020-02-01,5", /several columns.*--date/, { date: "closed" }, [FEBRUARY, 5]],
])("%j is ambiguous until a flag settles it", async (text, message, options, claim) => {
  await expect(read(text)).rejects.toThrow(message);
  expect(pairsOf(await read(text, options))).toEqual([claim]);
});

test.each([
  ["", /it is empty/],
  ["date,amount", /one row, and no claim/],
  ["date,amount\n13/01/2020,5\n01/13/2020,6", /dates disagree/],
  ["date;amount\n2020-01-01;1,5\n2020-01-02;2.5", /amounts disagree/],
  ["date,amount\n2020-01-01,5\n2020-01-02,1,234.50", /line 3 has 3 fields/],
  ['date,amount,note\n2020-01-01,5,"a\n2020-01-02,6,b\n2020-01-03,7,c"', /line 2 opens a quotation mark/],
  ["date,amount\n2019,5\n2020,6", /is a year/],
  [`date,amount\n2020-01-01,5${"\n2020-01-02,5 or so".repeat(6)}`, /most rows cannot be read, such as line 3/],
  ["date,amount\n2020-01-01,1e40", /line 2.*limits/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /old .xls/],
  ["%PDF-1.7\n", /not a text file/],
  [zipOf({ "a.txt": "a" }), /not an xlsx workbook/],
  [workbookOf({ a: [["date"]] }).subarray(0, 200), /damaged/],
])("a file that cannot be trusted is refused: %#", async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
});

test("whatever the text, the answer is claims or a refusal", async () => {
  const piece = fc.constantFrom(...'date amount 2020-01-02 1/2/20 1 ,5 1.234 - , ; " \n \t € é \0'.split(" "));
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 40, size: "max" }), async (pieces) => {
      const found = await read(pieces.join("")).catch((error) => error);
      expect(found instanceof Refusal || found.amounts.every((amount) => amount > 0)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});

test("columns that sum to a total are lines of business, and are never counted twice", async () => {
  const text = "date,building,contents,total\n2020-01-01,1,2,3\n2020-01-02,4,,4\n2020-01-03,0,6,6";
  const { lines, columns } = await read(text);
  expect([columns.amounts, ...lines.map((line) => [...line])]).toEqual([
    ["building", "contents"],
    [1, 4, 0],
    [2, 0, 6],
  ]);
  await expect(read(text, { amount: [2, 3, 4] })).rejects.toThrow(/would count twice/);
});

test.each([
  ["styled dates", ([time, paid]) => [{ serial: serialOf(time) }, paid]],
  ["bare serial numbers", ([time, paid]) => [serialOf(time), paid]],
  ["dates from 1904", ([time, paid]) => [{ serial: serialOf(time) - 1462 }, paid], { from1904: true }],
  ["texts", ([time, paid]) => [DATES.long(time), AMOUNTS.german(paid)]],
  [
    "inline texts and formulas",
    ([time, paid]) => [{ xml: `t="inlineStr"><is><t>${isoOf(time)}</t></is>` }, { xml: `><f>1+2</f><v>${paid}</v>` }],
  ],
])("a workbook with %s is read, from the sheet that has claims", async (_, cells, options) => {
  const rows = [
    ["Fire & theft"],
    [],
    [undefined, "Date", "Amount"],
    ...CLAIMS.map((row) => [undefined, ...cells(row)]),
  ];
  const claims = await read(workbookOf({ Notes: [["Read me"]], Claims: [...rows, ["Sum", undefined, 9]] }, options));
  expect([pairsOf(claims), claims.skipped]).toEqual([CLAIMS, [{ line: 10, reason: "it is a total", code: "total" }]]);
});

test("of several sheets with claims, one has to be named", async () => {
  const sheet = (paid) => [
    ["Date", "Amount"],
    ["2020-01-02", paid],
  ];
  const book = workbookOf({ Fire: sheet(1), Theft: sheet(2) });
  await expect(read(book)).rejects.toThrow(/"Fire", "Theft".*--sheet/);
  expect(pairsOf(await read(book, { sheet: "theft" }))).toEqual([[JANUARY, 2]]);
});

test("a file, a count of rows or an unpacked size past its limit is refused", async () => {
  const { write, path } = workspace();
  write("big.csv", "");
  truncateSync(path("big.csv"), 301e6);
  await expect(readClaims(path("big.csv"))).rejects.toThrow(/limit of 300 MB/);
  await expect(read("2020-01-01,1\n".repeat(2_000_001))).rejects.toThrow(/more rows than the limit of 2,000,000/);

  const declaring = (size) => {
    const archive = Buffer.from(zipOf({ "xl/workbook.xml": " ".repeat(1e6) }));
    archive.writeUInt32LE(size, archive.lastIndexOf("PK\x01\x02") + 24);
    return archive;
  };
  await expect(read(declaring(501e6))).rejects.toThrow(/unpacks past the limit of 500 MB/);
  await expect(read(declaring(100))).rejects.toThrow(/damaged: too many bytes/);
});
