/** The order of imports that docs/development.md sets out. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { expect, test } from "vitest";
import { MODEL_KINDS } from "../lib/models/index.js";
import { ROOT } from "./support/workspace.js";

/** A folder imports only those on earlier rows. */
const ORDER = [
  ["checks"],
  ["numerics", "files"],
  ["distributions"],
  ["dependence"],
  ["models"],
  ["solvers"],
  ["quantities"],
  ["display"],
  ["notebook"],
  ["kernel-setup"],
  ["site"],
  ["claims"],
  ["printed"],
  ["cli"],
];

const files = ["lib", "kernel-setup"]
  .flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true }).map((name) => posix.join(top, ...name.split("\\"))),
  )
  .filter((file) => /(?<!\.test)\.ts$/.test(file));
const folderOf = (file) => file.replace(/^lib\//, "").split("/")[0];
const rowOf = (file) => (/^lib\/[^/]+$/.test(file) ? Infinity : ORDER.findIndex((row) => row.includes(folderOf(file))));

const textOf = (file) => readFileSync(join(ROOT, file), "utf8");

/** For each source file, the source files that it imports. Imports of types alone count too. */
const imports = new Map(
  files.map((file) => [
    file,
    ts
      .preProcessFile(textOf(file))
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => posix.join(posix.dirname(file), fileName).replace(/\.js$/, ".ts")),
  ]),
);

test("each folder imports only the folders above it", () => {
  expect(files.filter((file) => rowOf(file) < 0)).toEqual([]);
  const upward = files.flatMap((file) =>
    imports
      .get(file)
      .filter((target) => folderOf(target) !== folderOf(file) && rowOf(target) >= rowOf(file) && rowOf(file) < Infinity)
      .map((target) => `${file} imports ${target}`),
  );
  expect(upward).toEqual([]);
});

test("no file imports itself through others", () => {
  const cycles = [];
  const done = new Set();
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const target of imports.get(file)) visit(target, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of files) visit(file, []);
  expect(cycles).toEqual([]);
});

test.each([
  ["index", ["fastest-levenshtein", "fft.js", "ml-matrix", "zod"]],
  ["claims/index", ["csv-parse/sync", "fastest-levenshtein", "fft.js", "iconv-lite", "saxen", "yauzl", "zod"]],
])("importing lib/%s loads no kernel, page or data-frame code", async (entry, packages) => {
  const options = { bundle: true, write: false, metafile: true, packages: "external", format: "esm" };
  const { inputs } = (await build({ ...options, absWorkingDir: ROOT, entryPoints: [`lib/${entry}.ts`] })).metafile;
  const loaded = new Set([`lib/${entry}.ts`]);
  for (const file of loaded) {
    for (const { path, kind, external } of inputs[file]?.imports ?? [])
      if (kind === "import-statement" && !(external && path.startsWith("."))) loaded.add(path);
  }
  expect([...loaded].filter((path) => /^(kernel-setup|lib\/(notebook|site|cli))\//.test(path))).toEqual([]);
  expect([...loaded].filter((path) => !/^(lib\/|node:)/.test(path)).sort()).toEqual(packages);
});

test("only lib/models asks for a model's kind", () => {
  const kinds = MODEL_KINDS.filter((kind) => kind !== "discrete").join("|");
  const asks = new RegExp(`[mM]odel\\??\\.kind|(?:[!=]==|case) "(?:${kinds})"`);
  expect(files.filter((file) => folderOf(file) !== "models" && asks.test(textOf(file)))).toEqual([]);
});

test("a field added to a model stops its conversion from compiling", () => {
  const models = files.filter((file) => /^lib\/models\/[^/]+$/.test(file) && textOf(file).includes("noOtherFields("));
  const options = { strict: true, skipLibCheck: true, target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) =>
    ts.sys.readFile(path)?.replace(/^export interface \w+Model\b.*\{$/gm, "$&\n  interest?: number;");
  const program = ts.createProgram([join(ROOT, "lib/models/index.ts")], options, host);
  const isBroken = (file) =>
    program
      .getSemanticDiagnostics(program.getSourceFile(join(ROOT, file)))
      .some(({ file: { text }, start }) => text.slice(0, start).endsWith("noOtherFields("));
  // The earthquake and flood models share a file.
  expect(models).toHaveLength(MODEL_KINDS.length - 1);
  expect(models.filter((file) => !isBroken(file))).toEqual([]);
});

test("no two source files give one name to different types", () => {
  const homes = new Map();
  for (const file of files) {
    for (const [, name] of textOf(file).matchAll(/^export (?:interface|type|class) (\w+)/gm))
      homes.set(name, [...(homes.get(name) ?? []), file]);
  }
  expect([...homes].filter(([, where]) => where.length > 1)).toEqual([]);
});
