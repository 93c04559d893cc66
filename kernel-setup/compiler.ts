/** tslab's cell compiler, with its bugs worked around. */
import { createRequire } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import type TypeScript from "typescript";
import { type Converter, type ConverterModule, tslabRequire } from "./tslab.js";

const COMPILER = "@tslab/typescript-for-tslab";
const ts: typeof TypeScript = tslabRequire(COMPILER);
const ownRequire = createRequire(import.meta.url);

/** A notebook may import these from any folder. A copy installed beside the notebook comes first. */
const SUPPLIED = ["ruinlab", "ruinlab/claims", "ruinlab/frames", "ruinlab/printed", "danfojs-node"];

/** The supplied packages that `folder` cannot find by itself, and the file that each one names. */
export function suppliedPackages(folder: string): Map<string, string> {
  const local = createRequire(join(folder, "cell.js"));
  const isMissing = (name: string): boolean => {
    try {
      return !local.resolve(name);
    } catch {
      return true;
    }
  };
  return new Map(SUPPLIED.filter(isMissing).map((name) => [name, ownRequire.resolve(name)]));
}

/** Call it once, before anything else loads tslab's modules. */
export function createCompiler(supplied: Map<string, string>): Converter {
  const options: TypeScript.CompilerOptions = {
    // tslab's Node10 resolution ignores `exports`, and without strict null checks unions do not narrow.
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    strictNullChecks: true,
    // tslab stops at ES2022, though every Node that ruinlab runs on has more.
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
    typeRoots: [dirname(dirname(tslabRequire.resolve("@types/node/package.json")))],
    paths: {
      ...Object.fromEntries(Array.from(supplied, ([name, file]) => [name, [file.replace(/\.js$/, ".d.ts")]])),
      ...packageFolderAliases(),
    },
  };
  const createHost = ts.createWatchCompilerHost as (...all: unknown[]) => unknown;
  // The compiler's exports are read-only, so tslab is handed a copy.
  (tslabRequire.cache[tslabRequire.resolve(COMPILER)] as NodeJS.Module).exports = {
    ...ts,
    createWatchCompilerHost: (files: string[], theirs: object, ...rest: unknown[]) =>
      createHost(files, { ...theirs, ...options }, ...rest),
    transpileModule: (source: string, how: TypeScript.TranspileOptions) =>
      ts.transpileModule(shareVariables(source), how),
  };

  const converter = (tslabRequire("./converter.js") as ConverterModule).createConverter({ isBrowser: false });
  const convert: Converter["convert"] = (declarations, source) => {
    const spelled = spellOutKeys(source);
    const result = converter.convert(declarations, spelled);
    if (result.diagnostics.length === 0 || spelled === source) return result;
    // Mistakes are reported at the columns that the user typed.
    const typed = converter.convert(declarations, source);
    return typed.diagnostics.length > 0 ? typed : result;
  };
  return { ...converter, convert };
}

/**
 * A cell's types reach the next cell as declarations, and the compiler refuses to write one that names a file by a
 * path through node_modules. An alias for each such folder gives it another way to name any package's inner types.
 */
function packageFolderAliases(): Record<string, string[]> {
  const seekers = [ownRequire, createRequire(join(process.cwd(), "cell.js"))];
  const folders = new Set(seekers.flatMap((seeker) => seeker.resolve.paths("any-package") ?? []));
  const pattern = (folder: string): string => `./${relative(process.cwd(), folder).split(sep).join("/")}/*`;
  return Object.fromEntries(Array.from(folders, (folder, i) => [`packages-${i}/*`, [pattern(folder)]]));
}

/**
 * tslab rewrites each name from an earlier cell as `exports.name`. It misses the one in `{ name }`, and wrongly takes
 * the key in `const { name: other } = earlier`. Both are safe once spelled `{ name: name }` and `{ "name": other }`.
 */
function spellOutKeys(source: string): string {
  return insert(source, (node) => {
    if (ts.isShorthandPropertyAssignment(node)) return [[node.getStart(), `"${node.name.text}": `]];
    const key = ts.isBindingElement(node) ? node.propertyName : ts.isPropertyAssignment(node) ? node.name : undefined;
    return key && ts.isIdentifier(key) ? [key.getStart(), key.end].map((at) => [at, '"']) : [];
  });
}

/** An exported `let` lives on `exports` alone, so a function sees the value that a later cell gives it. */
function shareVariables(source: string): string {
  return insert(source, (node) => {
    const isShared =
      ts.isVariableStatement(node) &&
      ts.isSourceFile(node.parent) &&
      !node.modifiers?.length &&
      !(node.declarationList.flags & ts.NodeFlags.Const);
    return isShared ? [[node.getStart(), "export "]] : [];
  });
}

function insert(source: string, insertionsAt: (node: TypeScript.Node) => [number, string][]): string {
  const insertions: [number, string][] = [];
  const visit = (node: TypeScript.Node): void => {
    insertions.push(...insertionsAt(node));
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest, true));
  insertions.sort(([a], [b]) => a - b);
  const pieces = insertions.map(([at, text], i) => source.slice(insertions[i - 1]?.[0] ?? 0, at) + text);
  return pieces.join("") + source.slice(insertions.at(-1)?.[0] ?? 0);
}
