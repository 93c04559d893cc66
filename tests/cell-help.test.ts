/** What a cell tells its author: type errors, tracebacks, completion and help. */
import { beforeAll, expect, test } from "vitest";
import { openNotebook } from "./support/cells.js";

let notebook = {};
beforeAll(async () => {
  notebook = openNotebook({ "faulty.ts": 'const a = 1;\nexport const b: number = "2";\n' });
  const { failures } = await notebook.run(
    "const premium = 1;",
    `import { compute, exponential, type Model, ruinProbability, table } from "ruinlab";
    const unit = exponential({ rate: 1 }), premium = 1.2;
    const model: Model = { kind: "renewal", premium, wait: unit, claim: unit };`,
  );
  expect(failures).toEqual([]);
});

/** The code, and the offset of the bar that stood in it. */
const at = (marked) => [marked.replace("|", ""), marked.indexOf("|")];

test.each([
  ["ruinProbability({ ...model, premum: 2 }, { reserve: 0 })", 'unknown field "premum". The nearest is "premium".'],
  [
    'ruinProbability({ ...model, premium: "2" }, { reserve: 0 })',
    'model.premium is the string "2", but must be a number.',
  ],
  ['ruinProbability(model, { reserve: [1, "2"] })', "options.reserve[1] is the string"],
  ["ruinProbability(model, {})", 'options lacks the field "reserve".'],
  ['const m: Model = { kind: "renewal", premium, claim: unit };', 'm lacks the field "wait".'],
  ['const m: Model = { ...model, kind: "renwal" };', 'The nearest is "renewal".'],
  ["const m: Model = { premium, wait: unit, claim: unit };", 'm lacks the field "kind", which is one of'],
  ['const m: Model = { ...model, claim: { kind: "gamma", shape: 2, rat: 1 } };', 'm.claim has an unknown field "rat"'],
  ['const m = { ...model, kind: "renewal" }; ruinProbability(m, { reserve: 1 })', "m.kind may be any string"],
  ["const f = (m: Model) => ruinProbability({ ...m, premium }, { reserve: 1 });", 'may be of kind "discrete"'],
  ['await compute({ model, quantity: "ruin-probability", reserve: 1, horizn: 2 })', 'The nearest is "horizon".'],
  ['table({ title: "t", columns: [{ name: "a", value: [1] }] })', 'columns[0] has an unknown field "value"'],
  ["[1].map((x) => x * premum)", "Did you mean 'premium'?"],
  ["const xs = []; xs.push(1); const text: string = xs[0];", "Type 'number' is not assignable to type 'string'."],
  ["/(/", "Invalid regular expression"],
])("%s takes three lines, which say: %s", async (code, words) => {
  const { shown } = await notebook.run(`// The mistake is on the second line.\n${code}`);
  expect(shown.split("\n")).toEqual([
    expect.stringMatching(/^CompileError: 2:\d+ - /),
    `    2 | ${code}`,
    expect.stringMatching(/^ +\^+$/),
  ]);
  expect(shown).toContain(words);
});

test("a mistake is underlined where it was typed, in a cell or in a module", async () => {
  expect((await notebook.run("const model: Model = { ...model, wait: 1 };")).shown).toMatch(/\n {47}\^$/);
  expect((await notebook.run('import { b } from "./faulty";')).shown).toMatch(/faulty\.ts 2:14 .*\n +2 \| export/);
});

test("many mistakes are counted, and `@ts-nocheck` lets a cell through", async () => {
  const code = `${"model.no;\n".repeat(9)}7`;
  expect((await notebook.run(code)).shown).toMatch(/^(.*\n){9}There are 9 mistakes in all\.$/);
  expect((await notebook.run(`// @ts-nocheck\n${code}`)).shown).toBe("7");
});

test("a traceback has the user's lines alone, however the compiler laid them out", async () => {
  const first = notebook.runner.count + 1;
  const { shown } = await notebook.run(
    "function psi(reserve: number) {\n  type Unused = 1;\n\n  return Math.max(0,\n    ruinProbability(model, { reserve }).value);\n}",
    "interface Unused {}\n[-1].map((each) => psi(each));",
  );
  expect(shown.split("\n")).toEqual([
    expect.stringMatching(/^Refusal: reserve is -1/),
    `    at cell [${first}], line 5, in psi`,
    "    5 | ruinProbability(model, { reserve }).value);",
    `    at cell [${first + 1}], line 2`,
    "    2 | [-1].map((each) => psi(each));",
  ]);
});

test.each([
  ['1;\nthrow "text";', /^Error: text\n.*line 2\n/],
  ["const text: any = 1;\ntext();", /^TypeError: text is not a function\n.*line 2\n/],
  ["const again = (): number => again() + 1;\nagain();", /^RangeError.*\n.*line 1, in again\n.*\n.*line 2\n.*$/],
  ['\nawait compute({ model, quantity: "ruin-probability", reserve: -1 });', /^Refusal.*\n.*line 2\n.*$/],
  ['throw new Error("outer", { cause: new RangeError("inner") });', /\nCaused by RangeError: inner$/],
])("%j shows where it threw", async (code, pattern) => {
  expect((await notebook.run(code)).shown).toMatch(pattern);
});

test.each([
  ["ruinP|", "ruinP", ["ruinProbability"]],
  ["premi|", "premi", ["premium"]],
  ['"😀"; model.pre|', "pre", ["premium"]],
  ["ruinProbability(model, { reserve: 1, hor|", "hor", ["horizon"]],
  ['ruinProbability(model, { reserve: 1, method: "si|" })', "si", ["simulation"]],
  ['compute({ quantity: "ruin-p|', "ruin-p", ["ruin-probability"]],
  ['import { severeCo| } from "ruinlab"', "severeCo", ["severeCount"]],
  ['import {} from "./fau|"', "fau", ["faulty"]],
  ["[1].toSo|", "toSo", ["toSorted"]],
  ["// mod|", "mod", []],
])("%s is completed", (marked, typed, matches) => {
  const [code, offset] = at(marked);
  const found = notebook.runner.complete(code, offset);
  expect([code.slice(found.start, found.end), found.matches]).toEqual([typed, matches]);
});

test("help shows the signature and the commented fields from anywhere in a call, finished or not", () => {
  const code = 'ruinProbability(model, { reserve: [1, 2], method: "exact" })';
  const places = [0, 5, 15, 16, 18, 23, 25, 28, 36, 53, 59].map((offset) => [code, offset]);
  for (const place of [
    ...places,
    at("ruinProbability(|"),
    at("ruinProbability(model, {\n  |"),
    at("ruinProbability|"),
  ]) {
    const text = notebook.runner.inspect(...place)?.["text/plain"];
    expect(text, String(place)).toMatch(/^ruinProbability\(model: Model, options: /m);
    expect(text, String(place)).toMatch(/^ {2}horizon\?: .*number.*\n +How long the insurer is watched/m);
  }
});

test.each([
  ["model|", /^const model: RenewalModel\n[\s\S]*The premium income/],
  ['const m: Model = { ...model, claim: { kind: "gamma", | } }', /^Fields of claim:[\s\S]*shape: number/],
  ["ruinProbability({ ...model, claim: exponential({ | }) })", /^exponential\([\s\S]*rate: number/],
  ["table({ |", /columns: .*\n.*\n {6}name: string\n +The heading/],
  ["/** Twice. */ function twice(x: number) { return 2 * x; }\ntwice(|", /^twice\(x: number\): number\n\nTwice\.$/],
])("help at %j", (marked, pattern) => {
  expect(notebook.runner.inspect(...at(marked))["text/plain"]).toMatch(pattern);
});

test.each(["|", "1 + |", "unknown|"])("there is no help at %j", (marked) => {
  expect(notebook.runner.inspect(...at(marked))).toBeUndefined();
});

test.each([
  ["complete", ["", "1", "// a (", '"("', "`a\n`", "/* ` */", "/[(]/", "for await (const a of b) {}", "let a"]],
  [
    "incomplete",
    ["`a", "`a\n\n", "f(`$" + "{a", "/* a", "foo(", "[1, // a", "if (a)", "a.", "const a =", "function f()", '"a\\'],
  ],
  ["invalid", ["foo(]", "}", '"a', "1 2", "foo(] + `", "f(a b"]],
])("code that is %s", (status, codes) => {
  expect(codes.filter((code) => notebook.runner.isComplete(code).status !== status)).toEqual([]);
});

test("the next line is indented after an opening bracket", () => {
  expect(notebook.runner.isComplete("if (a) {\n  f({")).toEqual({ status: "incomplete", indent: "    " });
});
