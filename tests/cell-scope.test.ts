/** A notebook has one top-level scope, at run time and for the type checker. */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { openNotebook } from "./support/cells.js";

const cases = JSON.parse(readFileSync(new URL("cells/cases.json", import.meta.url), "utf8"));

test.each(cases)("$name", async ({ cells, files, shows, raises }) => {
  const { shown, failures } = await openNotebook(files).run(...cells);
  if (!raises) expect(failures).toEqual([]);
  expect(shown).toMatch(new RegExp(shows));
});

/**
 * Pieces of programs. Each is a list of statements that takes the number `x` and declares the number `y`. `$` makes
 * the piece's other names its own.
 */
const PIECES = [
  ["let a$ = x;", "const bump$ = () => ++a$;", "a$ *= 2;", "bump$();", "const y: number = a$ + bump$();"],
  [
    "const xs$ = [];",
    "xs$.push(x);",
    'xs$.push("two");',
    'const y: number = xs$.filter((each) => each !== "two").length + x;',
  ],
  ["let a$;", "a$ = String(x);", "const n$ = a$.length;", "a$ = n$;", "const y: number = Number(a$.toFixed(1));"],
  [
    "function f$(): number { return g$() + k$; }",
    "const k$ = x;",
    "function g$() { return 2; }",
    "const y: number = f$();",
  ],
  [
    "const v$ = x > -1 ? x : String(x);",
    'const ok$ = typeof v$ === "number";',
    "if (!ok$) throw 0;",
    "const y: number = v$ * 2;",
  ],
  ["const o$: { n?: number } = {};", "o$.n = x;", "const y: number = o$.n + 1;"],
  [
    "type T$ = { a: number } | { b: U$ };",
    "type U$ = number[];",
    "const t$: T$ = { b: [x] };",
    "const y: number = t$.b[0];",
  ],
  ["for (var i$ = 0, s$ = x; i$ < 3; i$++) s$ += i$;", "{ var w$ = s$; }", "const y: number = w$ + i$;"],
  ["const { p$, q$ = p$ + 1 } = { p$: x, q$: undefined };", "const both$ = { p$, q$ };", "const y: number = both$.q$;"],
  [
    "class A$ { static n = 0; #v = x; get v() { return this.#v + A$.n; } }",
    "A$.n++;",
    "class B$ extends A$ {}",
    "const y: number = new B$().v;",
  ],
  ["enum E$ { A = 1, B }", "const e$: E$ = E$.B;", "const y: number = e$ + x;"],
  [
    "const fs$: (() => number)[] = [];",
    "for (let x = 0; x < 3; x++) fs$.push(() => x);",
    "const y: number = fs$[1]() + x;",
  ],
  [
    "async function* g$() { yield x; }",
    "let t$ = await Promise.resolve(1);",
    "for await (const v of g$()) t$ += v;",
    "const y: number = t$;",
  ],
  [
    'import { range as r$ } from "ruinlab";',
    'import * as p$ from "node:path";',
    "const y: number = r$(0, 2).length + p$.sep.length + x;",
  ],
];

test("a program gives the same in one cell and split at any places", async () => {
  const steps = fc.array(fc.tuple(fc.constantFrom(...PIECES), fc.nat()), { minLength: 4, maxLength: 7, size: "max" });
  const property = fc.asyncProperty(steps, fc.infiniteStream(fc.nat()), async (pieces, draws) => {
    // Each piece reads the result of an earlier one, and pieces are interleaved as far as that allows.
    const queues = pieces.map(([piece, pick], i) => {
      const from = pick % (i + 1);
      const named = (text) =>
        text
          .replaceAll("$", `_${i}`)
          .replace(/\bx\b/g, `y${from}`)
          .replace(/\by\b/g, `y${i + 1}`);
      return { from, statements: piece.map(named) };
    });
    const program = ["const y0: number = 3;"];
    for (;;) {
      const ready = queues.filter(({ from, statements }) => statements.length && !queues[from - 1]?.statements.length);
      if (ready.length === 0) break;
      program.push(ready[draws.next().value % ready.length].statements.shift());
    }
    program.push(`[${pieces.map((_, i) => `y${i + 1}`)}].join()`);
    const split = program.map((line) => (draws.next().value % 3 ? "\n" : "\0") + line).join("");

    const whole = await openNotebook().run(program.join("\n"));
    expect(whole).toEqual({ shown: expect.stringMatching(/^[\d,]+$/), failures: [] });
    expect(await openNotebook().run(...split.split("\0")), split.replaceAll("\0", "\n---\n")).toEqual(whole);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true });
});

test("a long session keeps the types that it still needs", async () => {
  const { run } = openNotebook();
  await run("const old = { size: 1 };", "const kept = old.size;", 'const old = "text";');
  await run(...Array.from({ length: 52 }, (_, i) => `const step = ${i};`));
  expect((await run("kept.toUpperCase()")).shown).toContain("does not exist on type 'number'");
  expect((await run("old.length + step")).shown).toBe("55");
});

test("tslab's own features work: display, require, exports and module cells", async () => {
  const { run } = openNotebook();
  const module = (size) => `/** @module sizes */\nexport const size = ${size};`;
  const cells = [
    module(1),
    'import { size } from "./sizes";',
    "const first = size;",
    module(2),
    'import { size } from "./sizes";',
  ];
  const last = 'require("tslab").display.text([first, exports.size, require("ruinlab").range(0, 1)].join());';
  expect(await run(...cells, "/** @browser */\ndocument.title", last)).toEqual({ shown: "1,2,0,1", failures: [] });
});

test("an interrupted cell goes no further when its wait ends", async () => {
  const { run, runner } = openNotebook();
  await run("let wake: any, steps = 0;");
  const waiting = run("steps++;\nawait new Promise((done) => { wake = done; });\nsteps++;");
  setImmediate(() => runner.interrupt());
  expect((await waiting).shown).toMatch(/^Interrupted.*\n.*line 2/);
  expect((await run("wake();", "steps")).shown).toBe("1");
});

test("a cell that failed for want of a module works once the module is written", async () => {
  const { run } = openNotebook({ "outer.ts": 'export { b } from "./inner";' });
  const cell = 'import { a } from "./late";\nimport { b } from "./outer";\na + b';
  expect((await run(cell)).shown).toMatch(/Cannot find module '\.\/inner'.*Cannot find module '\.\/late'/s);
  writeFileSync("late.ts", "export const a = 1;");
  writeFileSync("inner.ts", "export const b = 2;");
  expect((await run(cell)).shown).toBe("3");
  rmSync("late.ts");
  expect((await run(cell)).shown).toContain("Cannot find module './late'");
});

test("a package can be installed while the kernel runs", async () => {
  const { run } = openNotebook();
  const cell = 'import { size } from "fresh";\nsize';
  expect((await run(cell)).shown).toContain("Cannot find module 'fresh'");
  mkdirSync("node_modules/fresh", { recursive: true });
  writeFileSync("node_modules/fresh/index.js", "exports.size = 4;");
  expect((await run(cell)).shown).toBe("4");
});

test("pasted data keeps its values and its type", async () => {
  const { run } = openNotebook();
  await run(`const losses = [${Array.from({ length: 2000 }, (_, i) => i - 5)},];`);
  expect((await run("losses[1999].toFixed(1)")).shown).toBe("1994.0");
  expect((await run('losses.push("1")')).shown).toContain("but must be a number");
});
