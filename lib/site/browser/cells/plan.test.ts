import fc from "fast-check";
import { expect, test } from "vitest";
import { Scope } from "../../../notebook/scope/index.js";
import { graphOf } from "./graph.js";
import { toJavaScript } from "./javascript.js";
import { namesToForget, plan, remember } from "./plan.js";
import { stepsOf } from "./steps.js";

const cellsOf = (sources) =>
  sources.map((source, i) => ({ id: String(i), source, steps: stepsOf(toJavaScript(source)) }));
const neededFor = (sources) =>
  plan(graphOf(cellsOf(sources), new Map()), [String(sources.length - 1)], new Map()).order.map(({ id }) => Number(id));

test.each([
  ["only what it uses", ["const a = 1", "const b = 2", "const c = a", "c"], [0, 2, 3]],
  ["what a function looks up", ["const r = 1; const f = () => r", "const r = 2", "const s = 3", "f()"], [0, 1, 3]],
  ["a change through an alias", ["const a = []", "const b = a", "b.push(1)", "a.length"], [0, 1, 2, 3]],
  ["a change by a function", ["const a = []; const add = (to) => to.push(1)", "add(a)", "a.length"], [0, 1, 2]],
  ["a closure's state", ["const next = (() => { let n = 0; return () => ++n })()", "next()", "next()"], [0, 1, 2]],
  ["a global", ["globalThis.x = 1", "const a = 1", "x"], [0, 2]],
  ["no cell that changes a copy", ["const a = [2, 1]", "[...a].sort()", "const b = a.slice(); b.pop()", "a"], [0, 3]],
  [
    "no cell that calls a function with local variables",
    [
      "const a = [1]; function f(x) { let s = 0; const r = []; x.forEach((y) => { s += y; r.push(s) }); return r }",
      "f(a)",
      "a",
    ],
    [0, 2],
  ],
])("a cell needs %s", (_, sources, needed) => {
  expect(neededFor(sources)).toEqual(needed);
});

test("an edit touches only the cells that use what it changed", () => {
  const versions = new Map();
  const rest = ["range(a)", "b"];
  const [before, after] = [
    ['import { range } from "ruinlab"; const a = 1, b = 2', ...rest],
    ['import { gamma, range } from "ruinlab"; const a = 1, b = 3', ...rest],
  ].map((sources) => Array.from(graphOf(cellsOf(sources), versions).values(), ({ version }) => version));
  expect(before.map((version, i) => version === after[i])).toEqual([false, true, false]);
});

test("only the cells that use what a page lacks, and those that depend on them, cannot run", () => {
  const sources = [
    'import { readCSV } from "danfojs-node"; import { fitClaims, readClaims } from "ruinlab/claims"; import type { T } from "./t"',
    "const load = () => readClaims('a'); typeof process",
    "const claims = await load(), k = 1",
    "k",
    "readCSV",
    "fitClaims",
    "process.cwd()",
  ];
  const lacks = Array.from(graphOf(cellsOf(sources), new Map()).values(), ({ lack }) => lack?.what ?? "");
  expect(lacks).toEqual(["", "", "files", "files", "danfojs-node", "", "Node"]);
});

const START = `let n = 0; const a = [0], b = { list: a }, k = 1; var v = 0; function f() { return k } const g = (x) => x.push(n)`;
const STATEMENTS = [
  ...["const a = [5]", "const a = b.list", "const a = [...a, k]", "const a = a.length > 1 ? a : [9]", "const k = 7"],
  ...["const b = { list: a }", "const b = { list: [n] }", "const b = { ...b }", "let n = 0", "const k = f() + 1"],
  ...["function f() { return n++ }", "function f() { return a.length }", "const f = ((i) => () => ++i)(k)"],
  ...["const f = (() => { const own = a; return () => own.push(1) })()", "const g = (x) => x.length"],
  ...["const g = (x) => { b.list = x }", "var v", "if (n > 1) { var v = n }", "v += k", "n = f()", "[n, v] = [v, n]"],
  ...[
    "a.push(k)",
    "a[0]++",
    "b.list.push(2)",
    "b.list = a",
    "g(a)",
    "g(b.list)",
    "f()",
    "Object.assign(b, { list: [3] })",
  ],
  ...[
    "[a].forEach((x) => x.reverse())",
    "for (const x of [b]) x.list.pop()",
    "const c = 1",
    "n += typeof c === 'number'",
  ],
  "const f = (() => { const it = a.values(); return () => [...it].length })()",
];
const RESULTS = ["a", "b", "n", "v", "k", "f()", "b.list === a", "typeof c", "0"];
const cell = fc
  .tuple(fc.constantFrom(...STATEMENTS), fc.constantFrom(...RESULTS))
  .map(([statement, result]) => `${statement};\nJSON.stringify(${result})`);

test("after any edits and runs, each cell gives what a run from the top gives, and one that seems current is", async () => {
  const SIZE = 7;
  const moves = fc.array(fc.tuple(fc.integer({ min: 1, max: SIZE }), fc.option(cell, { freq: 2 })), { minLength: 6 });
  const run = async (scope, source) => (await scope.run(scope.compile(source))).value;
  const holds = async (first, script) => {
    const sources = [START, ...first];
    const [versions, memory, seen, scope] = [new Map(), new Map(), new Map(), new Scope({})];
    for (const [index, edit] of script) {
      sources[index] = edit ?? sources[index];
      const graph = graphOf(cellsOf(sources), versions);
      const whole = new Scope({});
      const expected = [];
      for (const [i, source] of sources.entries()) {
        expected.push(await run(whole, source));
        const { version } = graph.get(String(i));
        if (seen.has(version)) expect(expected[i]).toBe(seen.get(version));
        seen.set(version, expected[i]);
      }
      for (const node of plan(graph, [String(index)], memory).order) {
        for (const name of namesToForget(node)) scope.forget(name);
        expect(await run(scope, sources[node.id])).toBe(expected[node.id]);
        remember(memory, node, true);
      }
    }
  };
  await fc.assert(fc.asyncProperty(fc.array(cell, { minLength: SIZE, maxLength: SIZE }), moves, holds), {
    numRuns: 30,
  });
});
