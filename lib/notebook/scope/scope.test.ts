import { expect, test } from "vitest";
import { analyzeCell, plainMessage, Scope } from "./index.js";

const counter = { count: 0, step: () => ++counter.count, default: "main" };
const host = { import: async () => counter, meta: { url: "here" }, locals: { require: () => "required" } };

/** The last cell's value. Earlier cells may throw. */
async function last(...cells) {
  const scope = new Scope(host);
  for (const cell of cells.slice(0, -1)) await scope.run(scope.compile(cell)).catch(() => {});
  return (await scope.run(scope.compile(cells.at(-1)))).value;
}

test.each([
  [["const a = 1; const f = () => a", "const a = 2; f()"], 2],
  [["const a = 1", "const a = a + 1; a"], 2],
  [["function f() { return later }", "let later = 3; f()"], 3],
  [
    ["const a = 1, b = 1", "const a = 2; null.x; const b = 2", "[a, b, typeof c]"],
    [2, 1, "undefined"],
  ],
  [["const { a, b = a, c: [d] = [b], ...e } = { a: 1, f: 2 }", "({ a, b, d, e })"], { a: 1, b: 1, d: 1, e: { f: 2 } }],
  [
    ["let a, b", "({ a, b = 4 } = { a: 3 }); [a, b] = [b, a]", "[a, b]"],
    [4, 3],
  ],
  [
    [
      "for (var i = 0; i < 3; i++) { var j = i }",
      "for (var k of [5]) for (var [m] of [[k]]) j++",
      "var i; [i, j, k, m]",
    ],
    [3, 3, 5, 5],
  ],
  [["for (var k of [1]) var z = k", "z"], 1],
  [
    ["const f = () => {}; class A { static b = A.name }", "[f.name, A.b]"],
    ["f", "A"],
  ],
  [
    ["function self() { return this }", "let a = 1\nif (a) { a = 2\nself() }\n;[self(), self``, self?.()]"],
    [undefined, undefined, undefined],
  ],
  [
    ["const f = () => process", "const process = 1, Map = 2", "[f(), Map, typeof globalThis.process]"],
    [1, 2, "object"],
  ],
  [
    ['import main, { count, step as next } from "m"; import * as all from "m"', "next(); [main, count, all.count]"],
    ["main", 1, 1],
  ],
  [['[(await import("m")).default, import.meta.url, require()]'], ["main", "here", "required"]],
  [["export const a = 1; export default { a }; export function f() {}", "export { a }; a + f.length; export {}"], 1],
  [["export default function () {}\nexport const a = 1", "a // the end"], 1],
  [
    ["var E; (function (E) { E.a = 1 })(E || (E = {}))", "var E; (function (E) { E.b = 1 })(E || (E = {})); E"],
    { b: 1 },
  ],
  [["const a__cell = 1, __cell = 2, a = 3", "a__cell + __cell + a"], 6],
  [["String((x) => Math.abs(x))"], "(x) => Math.abs(x)"],
  [["let a = 1;a++;class B{}a"], 2],
])("%j gives %j", async (cells, value) => {
  expect(await last(...cells)).toEqual(value);
});

test.each([
  [["const a = 1", "a = 2"], "Assignment to constant variable."],
  [['import { count } from "m"', "count = 2"], "Assignment to constant variable."],
  [["const a = 1", "a()"], "a is not a function"],
  [["const a = {}", "a.b()"], "a.b is not a function"],
  [["missing = 1"], "missing is not defined"],
  [['import { no } from "m"', "no"], '"m" has no export named no'],
])("%j fails with %s", async (cells, message) => {
  expect(await last(...cells).catch((error) => plainMessage(error.message))).toBe(message);
});

test("a cell's names and modules are listed", () => {
  const cell = 'import { a } from "m"; if (a) { var b = c; let d } function e(f) { g = f + b; import("n") } await 1';
  expect(analyzeCell(cell)).toEqual({
    declares: ["a", "b", "e"],
    reads: ["c", "g"],
    assigns: ["g"],
    imports: ["m", "n"],
    isAsync: true,
  });
});

test("each line keeps its number", () => {
  const lines = ["import {", " count", '} from "m"', "export", "const a = /* 4 */", "count /* 5 */", "a /* 6 */"];
  const compiled = new Scope(host).compile(lines.join("\n")).code.split("\n");
  expect([4, 5, 6].map((i) => compiled[i].includes(`/* ${i} */`))).toEqual([true, true, true]);
});
