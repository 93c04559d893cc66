/** Takes the types out of a cell or a module, and keeps the way back to its lines. */
import { SourceMap } from "node:module";
import type TypeScript from "typescript";
import { blank, type Edit, EditedText } from "../../lib/notebook/scope/edits.js";
import { moduleSpecifierOf, parse, ts, withoutImportAttributes } from "./syntax.js";

export interface Transpiled {
  javascript: string;
  /** The offset in the source of an offset in the JavaScript. */
  sourceOffset(offset: number): number;
}

/** A module's `import()` and `import.meta` become fields of an argument of this name. */
export const MODULE_CONTEXT = "__module";

/** What only the type checker can tell about taking the types out of a cell. */
export interface Erasures {
  /** Imported names that have no value. A module that gives only such names is not loaded. */
  types: ReadonlySet<string>;
  constants: Edit[];
}

export function transpileCell(code: string, { types, constants }: Erasures): Transpiled {
  const edits = parse(code)
    .statements.filter(ts.isImportDeclaration)
    .flatMap((statement): Edit[] => {
      const { name, namedBindings } = statement.importClause ?? {};
      const listed = namedBindings && ts.isNamedImports(namedBindings) ? namedBindings.elements : undefined;
      const unwanted = listed?.filter((each) => each.isTypeOnly || types.has(each.name.text)) ?? [];
      const isEmpty = (!name || types.has(name.text)) && (!namedBindings || unwanted.length === listed?.length);
      if (isEmpty && (name || unwanted.length > 0)) {
        const start = statement.getStart();
        return [{ start, end: start + 1, text: ";" }, blank(code, start + 1, statement.end)];
      }
      // Each name goes with the comma after it.
      return unwanted.map((each) => blank(code, each.pos, listed?.[listed.indexOf(each) + 1]?.pos ?? listed?.end ?? 0));
    });
  const edited = new EditedText(code, [...edits, ...constants]);
  const { javascript, sourceOffset } = transpile(edited.text, "cell.ts", {
    module: ts.ModuleKind.ESNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    // A later cell may use an import that this one does not.
    verbatimModuleSyntax: true,
  });
  return { javascript, sourceOffset: (offset) => edited.toOriginal(sourceOffset(offset)) };
}

export interface TranspiledModule extends Transpiled {
  /** The modules that it imports at its top, in order. */
  imports: string[];
  isAsync: boolean;
}

/** Gives CommonJS, in which `await` may stand at the top level. */
export function transpileModule(source: string, path: string): TranspiledModule {
  // The compiler picks the module format by these endings, whatever it is asked for.
  const name = path.replace(/\.[cm]([jt]s)$/, ".$1");
  const text = withoutImportAttributes(source, name);
  let specifiers: string[] = [];
  let isAsync = false;
  const redirect: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => (file) => {
    const field = (key: string): TypeScript.Expression =>
      ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier(MODULE_CONTEXT), key);
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      if (ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier))
        isAsync ||= !ts.findAncestor(node, ts.isFunctionLike);
      if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword) return field("meta");
      if (node.kind === ts.SyntaxKind.ImportKeyword) return field("import");
      return ts.visitEachChild(node, visit, context);
    };
    specifiers = file.statements.flatMap((statement) => moduleSpecifierOf(statement)?.text ?? []);
    return ts.visitEachChild(file, visit, context);
  };
  const options = { module: ts.ModuleKind.CommonJS, esModuleInterop: true, jsx: ts.JsxEmit.React };
  const result = transpile(text, name, options, { before: [redirect] });
  // The compiler has left out the imports that give only types.
  const imports = specifiers.filter((each) => result.javascript.includes(`require(${JSON.stringify(each)})`));
  return { ...result, imports, isAsync };
}

function transpile(
  source: string,
  fileName: string,
  options: TypeScript.CompilerOptions,
  transformers?: TypeScript.CustomTransformers,
): Transpiled {
  const { outputText, sourceMapText = "" } = ts.transpileModule(source, {
    fileName,
    transformers,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      experimentalDecorators: true,
      newLine: ts.NewLineKind.LineFeed,
      sourceMap: true,
      ...options,
    },
  });
  const javascript = outputText.replace(/\/\/# sourceMappingURL=.*$/, "").replace(/^#!/, "//");
  return {
    javascript,
    sourceOffset(offset) {
      const { line, column } = positionOf(javascript, offset);
      const entry = new SourceMap(JSON.parse(sourceMapText)).findEntry(line, column);
      return "originalLine" in entry ? offsetOf(source, entry.originalLine, entry.originalColumn) : 0;
    },
  };
}

/** What ends a line for the compiler and for the engine. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/g;

/** Both count from 0. */
export function positionOf(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(LINE_BREAK);
  return { line: lines.length - 1, column: lines[lines.length - 1].length };
}

export function offsetOf(text: string, line: number, column: number): number {
  const lineBreak = line > 0 ? [...text.matchAll(LINE_BREAK)][line - 1] : undefined;
  return (lineBreak ? lineBreak.index + lineBreak[0].length : 0) + column;
}
