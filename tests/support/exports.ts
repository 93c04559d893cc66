/** What an editor shows on hover for each export of the compiled package, and for each field that an export leads to. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./workspace.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** The declaration file of each entry point, by the name under which it is imported. */
export const ENTRY_POINTS = new Map(
  Object.entries(exports).flatMap(([path, { types }]) =>
    types ? [[`ruinlab${path.slice(1)}`, join(ROOT, types)]] : [],
  ),
);

export const COMPILER_OPTIONS = {
  strict: true,
  skipLibCheck: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  types: [],
};

const program = ts.createProgram([...ENTRY_POINTS.values()], COMPILER_OPTIONS);
const checker = program.getTypeChecker();
const isOurs = (node) => node.getSourceFile().fileName.startsWith(join(ROOT, "dist").replaceAll("\\", "/"));
const resolved = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));

/** The members written in the declarations of `symbol`, and in those of every type of ours that they name. */
function fieldsUnder(symbol, seen) {
  if (seen.has(symbol)) return [];
  seen.add(symbol);
  const fields = [];
  const visit = (node) => {
    const isMember = ts.isPropertySignature(node) || ts.isMethodSignature(node);
    if (isMember)
      fields.push({
        name: `${symbol.name}.${node.name.getText()}`,
        comment: commentOf(checker.getSymbolAtLocation(node.name)),
      });
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    if (named && resolved(named).flags & ts.SymbolFlags.Type) fields.push(...fieldsUnder(resolved(named), seen));
    // The bound of a type parameter is not a field that anyone hovers over.
    if (!ts.isTypeParameterDeclaration(node)) ts.forEachChild(node, visit);
  };
  for (const declaration of symbol.declarations?.filter(isOurs) ?? []) visit(declaration);
  return fields;
}

export function exportsOf(entryPoint) {
  const source = program.getSourceFile(ENTRY_POINTS.get(entryPoint));
  const seen = new Set();
  return checker.getExportsOfModule(checker.getSymbolAtLocation(source)).map((alias) => {
    const symbol = resolved(alias);
    const isValue = Boolean(symbol.flags & ts.SymbolFlags.Value);
    return {
      name: alias.name,
      isValue,
      isFunction: isValue && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
      comment: commentOf(symbol),
      examples: symbol
        .getJsDocTags(checker)
        .flatMap(({ name, text }) => (name === "example" ? ts.displayPartsToString(text) : [])),
      fields: fieldsUnder(symbol, seen),
    };
  });
}
