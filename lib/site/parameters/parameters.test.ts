import { expect, test } from "vitest";
import { workspace } from "../../../tests/support/workspace.js";
import { Refusal } from "../../checks/refusal.js";
import { notebookOf } from "../../notebook/document.js";
import { withParameters } from "./apply.js";
import { readSettings } from "./settings.js";

/** The parameters cell, and the note on what was set. */
async function set(code, assignments, later = "") {
  const notebook = notebookOf([{ code, tags: ["parameters"] }, { code: later }]);
  const { cells } = withParameters(notebook, await readSettings([assignments].flat()), "a.ipynb");
  return { code: cells[1].source, note: cells[0].source };
}

const LIBRARY = 'import { exponential, type Model, range } from "ruinlab";\n';

test.each([
  ["const a = 1, b = 2 * a; // c", ["a=3", "a=-1e6"], "const a = -1000000, b = 2 * a; // c"],
  ["let a: number, b = 1 / 3", ["b=.5", "a=Infinity"], "let a: number = Infinity, b = 0.5"],
  ['const a = "", b = "", c = ""', ["a=2024", "b=x: y # z", "c="], 'const a = "2024", b = "x: y # z", c = ""'],
  ['const a = "x"', 'a="; process.exit(1); "', 'const a = "; process.exit(1); "'],
  ['const a = "x"', 'a=x"; process.exit(1); //', 'const a = "x\\"; process.exit(1); //"'],
  ["const a = true, b = [1] as const", ["a=false", "b=[2, 3]"], "const a = false, b = [2, 3] as const"],
  ["const [a, { b }] = [1, { b: 2 }]", "b=3", "const [a, { b }] = [1, { b: 3 }]"],
  ["const a = 1, m = { a, b: [1, 2] }", ["m.a=4", "m.b[1]=5"], "const a = 1, m = { a: 4, b: [1, 5] }"],
  [
    "const a: Record<string, number> = {}",
    "a={__proto__: 1}",
    'const a: Record<string, number> = { ["__proto__"]: 1 }',
  ],
  [
    `${LIBRARY}const a = exponential({ rate: 1 }), b = range(0, 9)`,
    ["a={kind: lomax, shape: 3, scale: 2}", "b=[1]"],
    `${LIBRARY}const a = { kind: "lomax" as const, shape: 3, scale: 2 }, b = [1]`,
  ],
])("%s with %j", async (code, assignments, expected) => {
  expect((await set(code, assignments)).code).toBe(expected);
});

test.each([
  ["const premium = 1, rate = 2", "premum=1", /no parameter "premum". The nearest is "premium"; .* premium, rate$/],
  ["const model = { premium: 1 }, prem = 1", "premium=1", /The nearest is "model.premium"/],
  ["const a = 1", "a", /must be a name and a value/],
  ["const a = 1", "a=2 * 3", /a is "2 \* 3", but must be a number$/],
  ["const a = 1", "a=.nan", /but must be a number$/],
  ["const a = 1", "a=", /but must be a number$/],
  ["const a = true", "a=1", /must be true or false$/],
  ["const a = [1]", "a=[1, x]", /a\[1\] is "x", but must be a number$/],
  [`${LIBRARY}const a = range(0, 9)`, "a=3", /a is 3, but must be a list$/],
  [`${LIBRARY}const a = exponential({ rate: 1 })`, "a={kind: exponential, rat: 2}", /nearest is "rate"/],
  [`${LIBRARY}const a = exponential({ rate: 1 })`, "a.rate=2", /cannot be set alone/],
  ['const a: "x" | "y" = "x"', "a=z", /must be "x" or "y"$/],
  ["const a = { b: 1, c: 2 }", "a={b: 1}", /a.c is missing/],
  ["const a = { b: 1 }", ["a={b: 1}", "a.b=2"], /both set/],
  [
    'const a: { kind: "one" } | { kind: "two" } = { kind: "one" }',
    "a={kind: tow}",
    /a.kind is "tow".* nearest is "two"/,
  ],
  ["const a = () => 1", "a=1", /holds code/],
  ["let a = 1; a = 2", "a=3", /would undo the new value/],
  ["const [a] = 'x'.split('')", "a=3", /unpacked/],
])("%s with %j is refused", async (code, assignments, message) => {
  const error = await set(code, assignments).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(message);
});

test("a name that a later cell tests keeps its old value in its type, and one that is set again is noted", async () => {
  const { code, note } = await set('const a = "x", b = 1', ["a=y", "b=2"], 'const b = a === "x" ? 5 : 6');
  expect(code).toBe('const a = "y" as "y" | "x", b = 2');
  expect(note).toContain('- `a = "y"` in place of `"x"`\n- `b = 2` in place of `1`, until cell 2');
});

test("a file gives values as JSON or YAML, under those of --set", async () => {
  const { path } = workspace({ "a.yaml": "a: 1\nb: [x]", "b.json": "{a: 1}", "c.yaml": "- 1", "d.yaml": "a: &x [*x]" });
  expect(await readSettings(["a=2"], path("a.yaml"))).toMatchObject([
    { name: "a", value: 2 },
    { name: "b", value: ["x"] },
  ]);
  await expect(readSettings([], path("b.json"))).rejects.toThrow(/not valid JSON: .* line 1, column 2/);
  await expect(readSettings([], path("c.yaml"))).rejects.toThrow(/must hold names with their values/);
  const circular = await readSettings([], path("d.yaml"));
  for (const code of ["const a: unknown = 1", "const a = 1"])
    expect(() => withParameters(notebookOf([{ code, tags: ["parameters"] }]), circular, "a.ipynb")).toThrow(/nested/);
});
