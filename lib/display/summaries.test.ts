import { expect, test } from "vitest";
import { distribution, exponential, range } from "../index.js";
import { richOutput } from "./show.js";

const rows = (item) =>
  richOutput(item)
    .data["text/plain"].split("\n")
    .map((line) => line.trim().split(/ {2,}/));

test("a curve is a table of its points, values and errors, with its warnings", () => {
  const curve = { value: [0.51234, 0], standardError: [0.0101, 0.001], upperBound: [0.6, 0.003], reserve: [17, 5] };
  const answer = { ...curve, method: "simulation", estimator: "crude", paths: 1000, warnings: ["a <b>"] };
  expect(rows(answer)).toEqual([
    ["Reserve", "Value", "Standard error", "At most"],
    ["17", "0.512", "0.011", "0.60"],
    ["5", "0", "0.0010", "0.0030"],
    ["Method: simulation (crude), 1,000 paths."],
    ["Warning: a <b>."],
  ]);
  expect(richOutput(answer).data["text/html"]).toMatch(/<td>17<\/td><td>0\.512<\/td>.*a &lt;b&gt;/s);
});

test("a list that is no curve is numbered", () => {
  expect(
    rows({ value: [1, 2], method: "asymptotic" })
      .slice(0, 3)
      .join(" "),
  ).toBe("Index,Value 0,1 1,2");
});

test.each([60, 61, 78, 251, 252, 100_000])(
  "a curve of %i points keeps both ends, and says if it is thinned",
  (count) => {
    const reserve = range(0, count - 1);
    const shown = rows({ value: reserve.map((each) => 2 * each), reserve, method: "asymptotic" });
    const points = shown.slice(1).filter(({ length }) => length === 2);
    expect([points[0][0], points.at(-1)[0]]).toEqual(["0", String(count - 1)]);
    expect(points.every(([point, value]) => 2 * point === Number(value.replace(",", "")))).toBe(true);
    expect(points.length).toBeLessThanOrEqual(count > 60 ? 26 : 60);
    expect(shown.join().includes("points is shown")).toBe(points.length < count);
  },
);

test("a distribution shows its moments and quantiles", () => {
  expect(Object.fromEntries(rows(distribution(exponential({ rate: 0.5 }))))).toMatchObject({
    Mean: "2",
    "Standard deviation": "2",
    "99.5% quantile": (2 * Math.log(200)).toPrecision(6),
  });
});
