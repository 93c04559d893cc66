import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { compare, figure, panels, show, table, toCsv } from "../index.js";
import { answerLine } from "./answer.js";
import { richOutput } from "./show.js";
import { formatError, formatNumber } from "./text.js";

const columns = (values) => [
  { name: "u", values: [0, 1] },
  { name: "ψ", values },
];

describe("compare", () => {
  const printed = {
    parameters: { q: 0.3 },
    columns: ["u", "ψ"],
    rows: [
      [0, "0.125"],
      [1, "6.18E-05"],
    ],
  };
  const verdict = (values, changes = {}, parameters = {}) =>
    compare(table({ title: "t", columns: columns(values) }), { ...printed, ...changes }, parameters).verdict;

  test("allows one unit in the last printed digit, and no more", () => {
    expect(verdict([0.1259, 6.184e-5])).toEqual({
      matches: true,
      text: expect.stringContaining("1 of them give or take"),
    });
    expect(verdict([0.125, 6.2e-5])).toEqual({ matches: false, text: expect.stringMatching(/^1 of 2 .*not known/) });
    expect(verdict([0.1259, 6.18e-5], { resolution: 1e-5 }).matches).toBe(false);
  });

  test("gives the erratum, unless the parameters were changed", () => {
    expect(verdict([1, 1], { erratum: "A factor is missing." }).text).toContain("A factor is missing.");
    expect(verdict([1, 1], { erratum: "A factor is missing." }, { q: 0.4 }).text).toContain("q is 0.4 here and 0.3");
  });

  test("each format says how it shows the printed values, and leaves the table's own notes alone", () => {
    const computed = { ...table({ title: "t", columns: columns([1, 6.18e-5]) }), notes: ["Units are in brackets."] };
    const { data } = richOutput(compare(computed, printed));
    expect(data["text/html"]).toContain("are in brackets, and highlighted where they are off. Units are in brackets.");
    expect(data["text/latex"]).toContain("in their own columns. Units are in brackets. 1 of 2 printed values is off. ");
    expect(data["text/plain"]).toContain("in their own columns.\nUnits are in brackets.");
    expect(richOutput(computed).data["text/latex"]).toContain("Units are in brackets.");
  });

  test("printed values that were never compared are no match", () => {
    expect(verdict([0.125, null])).toEqual({
      matches: false,
      text: "There is no counterpart here for 1 of 2 printed values.",
    });
  });
});

test("numbers keep their size, and errors round up", () => {
  expect([1e-300, 0.1234567, 12345678.9, 42, Infinity].map((x) => formatNumber(x))).toEqual([
    "1.00000e-300",
    "0.123457",
    "12345679",
    "42",
    "∞",
  ]);
  fc.assert(
    fc.property(
      fc.double({ min: 1e-305, max: 1e10, noNaN: true }),
      (x) => formatError(x) >= x && formatError(x) <= 1.1 * x,
    ),
  );
  expect(answerLine({ value: 0.123456789, error: 2e-5, method: "exact" })).toBe("0.12346 ± 2.0e-5 (exact)");
});

test("CSV keeps plain numbers whole, rounds answers, and defuses formulas", () => {
  const answer = { value: [1 / 3, 2], error: [0, 0], method: "exact" };
  const all = [
    ...columns(answer),
    { name: "a,b", values: [1234567890.125, -1] },
    { name: "@x", values: ["-1.5", "-1+2"] },
  ];
  expect(toCsv(table({ title: "t", columns: all }))).toBe(
    `u,ψ,"a,b",'@x\n0,0.3333333333,1234567890.125,-1.5\n1,2,-1,'-1+2\n`,
  );
});

test("an answer's warning reaches its table and its figure", () => {
  const values = { value: [1, 1], error: [0, 0], method: "exact", warnings: ["no loading"] };
  expect(table({ title: "t", columns: columns(values) }).notes).toContain("Warning: no loading.");
  const axes = { x: { label: "u", values: [0, 1] }, y: { label: "ψ", log: true, range: [1e-3, 1] } };
  expect(figure({ title: "F.", ...axes, series: [{ name: "ψ", values }] })).toMatchObject({
    title: "F. Warning: no loading.",
    layout: { yaxis: { type: "log", range: [-3, 0], title: { text: "ψ" } } },
  });
});

test("ragged or undefined data is refused", () => {
  expect(() => table({ title: "t", columns: columns([1]) })).toThrow(/length of column "ψ" is 1, but must be 2/);
  expect(() => table({ title: "t", columns: columns([1, Number.NaN]) })).toThrow(/columns\[1\].values\[1\] is NaN/);
  expect(() => figure({ title: "f", x: { label: "" }, y: { label: "" }, series: columns([1, 2]) })).toThrow(
    /x.values is missing/,
  );
  expect(() => show(7)).toThrow(/Markdown text, a figure/);
});

test("outside a notebook, show prints text", () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  show(table({ title: "Title", columns: columns([0.5, 0.25]) }));
  expect(log.mock.calls).toEqual([["Title\nu     ψ\n0   0.5\n1  0.25"]]);
  log.mockRestore();
});

test("panels keep their own axes, and a series keeps its colour between them", () => {
  const panel = (title, names) =>
    figure({
      title,
      x: { label: "x", values: [0] },
      y: { label: title },
      series: names.map((name) => ({ name, values: [1] })),
    });
  const { data, layout } = panels("All", [panel("<i>", ["a"]), panel("second", ["b", "a"])]);
  expect(data.map(({ yaxis, showlegend }) => [yaxis, showlegend])).toEqual([
    ["y", true],
    ["y2", true],
    ["y2", false],
  ]);
  expect(new Set(data.map(({ line }) => line.color)).size).toBe(2);
  expect(data[2].line.color).toBe(data[0].line.color);
  expect(layout.yaxis2.domain[1]).toBeLessThan(layout.yaxis.domain[0]);
  expect(layout.annotations[0].text).toContain("&lt;i&gt;");
});

test("a deficit is shaded from where the line crosses 0", () => {
  const { data } = figure({
    title: "t",
    x: { label: "x", values: [0, 4, 5] },
    y: { label: "y" },
    series: [{ name: "a", values: [1, -3, 3], style: "deficit" }],
  });
  expect(data[1]).toMatchObject({ x: [0, 1, 4, 4.5, 5], y: [0, 0, -3, 0, 0], fill: "tozeroy" });
});

test("a simulated answer shows its standard error in a line, a table and a figure", () => {
  const answer = {
    value: [0.5, 0.25],
    standardError: [0.01, 0.01],
    method: "simulation",
    estimator: "plain",
    paths: 2000,
  };
  expect(answerLine({ ...answer, value: 0.51234, standardError: 0.01 })).toBe(
    "0.512 ± 1.0e-2 (simulation, one standard error, plain, 2,000 paths)",
  );
  expect(table({ title: "t", columns: columns(answer) }).notes).toEqual([
    "Method: simulation (plain). Relative standard error at most 4.0e-2.",
  ]);
  const { data } = figure({
    title: "t",
    x: { label: "x", values: [0, 1] },
    y: { label: "y" },
    series: [{ name: "a", values: answer }],
  });
  expect(data[1].y.map((y) => y.toFixed(4))).toEqual(["0.5196", "0.2696", "0.2304", "0.4804"]);
});
