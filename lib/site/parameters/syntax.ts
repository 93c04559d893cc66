/** Finds where a notebook's cells give names their values, with the kernel's TypeScript compiler. */
import { dirname, join, resolve } from "node:path";
import type TypeScript from "typescript";
import { tslabRequire } from "../../../kernel-setup/tslab.js";
import { isWithin, PACKAGE_FOLDER } from "../../files/paths.js";

export const ts: typeof TypeScript = tslabRequire("@tslab/typescript-for-tslab");

/** Where a name, or a part of one, gets its value. */
export interface Place {
  /** The node that a new value replaces. For `let x;` and for `{ x }` it is the name, which the value follows. */
  node: TypeScript.Expression;
  /** What stands between such a name and its value. */
  joint?: " = " | ": ";
}

/** The parsed declarations of packages, which serve every notebook of a build. */
const declarations = new Map<string, TypeScript.SourceFile | undefined>();

/** `code` as a module beside `notebook`, and the types in it. */
export function compile(
  code: string,
  notebook: string,
): { file: TypeScript.SourceFile; types: TypeScript.TypeChecker } {
  const name = join(dirname(resolve(notebook)), "parameters.cell.ts").replaceAll("\\", "/");
  const options: TypeScript.CompilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    strictNullChecks: true,
    lib: ["lib.es2023.d.ts"],
    types: [],
    paths: { ruinlab: [join(PACKAGE_FOLDER, "dist/lib/index.d.ts")] },
  };
  const file = parse(code, name);
  const host = ts.createCompilerHost(options);
  const getSourceFile: typeof host.getSourceFile = (path, ...rest) => {
    if (path === name) return file;
    const parsed = declarations.get(path) ?? host.getSourceFile(path, ...rest);
    if (path.includes("/node_modules/") || isWithin(join(PACKAGE_FOLDER, "dist"), path)) declarations.set(path, parsed);
    return parsed;
  };
  return { file, types: ts.createProgram([name], options, { ...host, getSourceFile }).getTypeChecker() };
}

export function parse(code: string, name = "cell.ts"): TypeScript.SourceFile {
  return ts.createSourceFile(name, code, ts.ScriptTarget.ES2022, true);
}

/** The expression without its parentheses, `as` and `satisfies`. */
function bare(node: TypeScript.Expression): TypeScript.Expression {
  return ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isSatisfiesExpression(node)
    ? bare(node.expression)
    : node;
}

/**
 * The parts of an object or a list that is written out, by key. A part that a spread may move or replace is left out.
 */
function partsOf(node: TypeScript.Expression): Map<string, Place> {
  const parts = new Map<string, Place>();
  if (ts.isArrayLiteralExpression(node)) {
    for (const [i, element] of node.elements.entries()) {
      if (ts.isSpreadElement(element)) break;
      parts.set(String(i), { node: bare(element) });
    }
  } else if (ts.isObjectLiteralExpression(node)) {
    for (const property of node.properties) {
      if (!property.name || ts.isComputedPropertyName(property.name)) parts.clear();
      else if (ts.isPropertyAssignment(property)) parts.set(property.name.text, { node: bare(property.initializer) });
      else if (ts.isShorthandPropertyAssignment(property))
        parts.set(property.name.text, { node: property.name, joint: ": " });
    }
  }
  return parts;
}

/**
 * The variables that `statements` declare, and the parts of each, by paths such as "model.claims.0". A name that is
 * unpacked from a computed value has no place.
 */
export function placesIn(statements: readonly TypeScript.Statement[]): Map<string, Place | undefined> {
  const places = new Map<string, Place | undefined>();
  const add = (path: string, place: Place | undefined): void => {
    places.set(path, place);
    for (const [key, part] of place ? partsOf(place.node) : []) add(`${path}.${key}`, part);
  };
  const bind = (name: TypeScript.BindingName, place: Place | undefined): void => {
    if (ts.isIdentifier(name)) {
      add(name.text, place);
      return;
    }
    const parts = place && partsOf(place.node);
    for (const [i, element] of name.elements.entries()) {
      if (ts.isOmittedExpression(element)) continue;
      const key = ts.isArrayBindingPattern(name) ? String(i) : (element.propertyName ?? element.name).getText();
      bind(element.name, element.dotDotDotToken ? undefined : parts?.get(key));
    }
  };
  for (const { declarationList } of statements.filter(ts.isVariableStatement)) {
    for (const { name, initializer } of declarationList.declarations) {
      if (initializer) bind(name, { node: bare(initializer) });
      else if (ts.isIdentifier(name)) bind(name, { node: name, joint: " = " });
    }
  }
  return places;
}

/** "model.claims[0]" as "model.claims.0". */
export const pathOf = (name: string): string => name.replace(/\[["']?([^\]"']*)["']?\]/g, ".$1");

/** Whether one path is the other, or a part of it. */
export const overlaps = (a: string, b: string): boolean => `${a}.`.startsWith(`${b}.`) || `${b}.`.startsWith(`${a}.`);

/** The paths to which `statements` assign, outside functions. */
export function assignedIn(statements: readonly TypeScript.Statement[]): string[] {
  const paths: string[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isFunctionLike(node)) return;
    if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken)
      paths.push(pathOf(node.left.getText()));
    ts.forEachChild(node, visit);
  };
  for (const statement of statements) visit(statement);
  return paths;
}
