/** tslab's TypeScript compiler, and small questions about its syntax trees. */
import type TypeScript from "typescript";
import { tslabRequire } from "../tslab.js";

/** Parts of the compiler that its declarations leave out. tslab pins its version. */
interface Internals {
  bindSourceFile(file: TypeScript.SourceFile, options: TypeScript.CompilerOptions): void;
  findPrecedingToken(offset: number, file: TypeScript.SourceFile): TypeScript.Node | undefined;
  getTokenAtPosition(file: TypeScript.SourceFile, offset: number): TypeScript.Node;
}

export const ts: typeof TypeScript & Internals = tslabRequire("@tslab/typescript-for-tslab");

export type ParsedFile = TypeScript.SourceFile & { parseDiagnostics: TypeScript.DiagnosticWithLocation[] };

/** Parses a cell by itself, as a module, so that `await` is a keyword at its top level. */
export function parse(text: string, name = "cell.ts"): ParsedFile {
  const setExternalModuleIndicator = (file: object): void => {
    Object.assign(file, { externalModuleIndicator: true });
  };
  const options = { languageVersion: ts.ScriptTarget.Latest, setExternalModuleIndicator };
  return ts.createSourceFile(name, text, options, true) as ParsedFile;
}

/** The node and all below it, in the order of the text. */
export function descendantsOf(root: TypeScript.Node): TypeScript.Node[] {
  const found: TypeScript.Node[] = [];
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node);
    const children: TypeScript.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return found;
}

/**
 * This compiler is older than `import data from "./data.json" with { type: "json" }`. The loader needs no attributes,
 * so they are turned into spaces.
 */
export function withoutImportAttributes(text: string, name?: string): string {
  const attributes = /(?<=["'][ \t]*)with\s*\{[^{}]*\}/g;
  if (!text.match(attributes)) return text;
  const file = parse(text, name);
  return text.replace(attributes, (clause, offset: number) => {
    const holder = ts.findPrecedingToken(offset, file)?.parent;
    return holder && (ts.isImportDeclaration(holder) || ts.isExportDeclaration(holder))
      ? clause.replace(/./g, " ")
      : clause;
  });
}

/** The string that names the module, in an import, an export from a module or an `import()`. */
export function moduleSpecifierOf(node: TypeScript.Node): TypeScript.StringLiteralLike | undefined {
  const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  const isStatic = ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
  const specifier = isDynamic ? node.arguments[0] : isStatic ? node.moduleSpecifier : undefined;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}
