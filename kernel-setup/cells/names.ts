/** The top-level names that a cell declares and mentions, as values and as types. */
import type TypeScript from "typescript";
import type { Edit } from "../../lib/notebook/scope/edits.js";
import { descendantsOf, type ParsedFile, parse, ts } from "./syntax.js";

/** A name may stand for a value and for a type at once, so a meaning is a sum of these. */
export const VALUE = 1;
export const TYPE = 2;

export interface Mention {
  node: TypeScript.Identifier;
  name: string;
  meaning: number;
}

/** A cell's text, parsed by itself. */
export class CellText {
  readonly file: ParsedFile;
  readonly declared = new Map<string, TypeScript.Declaration[]>();
  /** Every identifier that stands for a top-level or global name, in declarations too. */
  readonly mentions: Mention[];

  constructor(readonly text: string) {
    this.file = parse(text);
    ts.bindSourceFile(this.file, { target: ts.ScriptTarget.ES2022 });
    for (const symbol of localsOf(this.file)?.values() ?? []) this.declared.set(symbol.name, symbol.declarations ?? []);
    this.mentions = descendantsOf(this.file)
      .filter(ts.isIdentifier)
      .filter(standsForName)
      .map((node) => ({ node, name: node.text, meaning: meaningAt(node) }))
      .filter((mention) => !isShadowed(mention));
  }
}

export function meaningOf(declaration: TypeScript.Node): number {
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)) return TYPE;
  return isVariable(declaration) || ts.isFunctionDeclaration(declaration) ? VALUE : VALUE | TYPE;
}

export function isVariable(node: TypeScript.Node): node is TypeScript.VariableDeclaration | TypeScript.BindingElement {
  return ts.isVariableDeclaration(node) || ts.isBindingElement(node);
}

/** Gives a mention another name, and leaves alone a field or an export that goes by the same word. */
export function rename({ node, name }: Mention, to: string): Edit {
  const { parent } = node;
  const isField =
    (ts.isShorthandPropertyAssignment(parent) && parent.name === node) ||
    (ts.isBindingElement(parent) &&
      parent.name === node &&
      ts.isObjectBindingPattern(parent.parent) &&
      !parent.propertyName &&
      !parent.dotDotDotToken);
  const isExport = ts.isImportSpecifier(parent) && !parent.propertyName;
  return {
    start: node.getStart(),
    end: node.end,
    text: isField ? `${name}: ${to}` : isExport ? `${name} as ${to}` : to,
  };
}

/** Methods that call the function that they are given before they return. */
const EAGER_METHODS = /^(map|flatMap|forEach|filter|reduce(Right)?|find(Last)?(Index)?|some|every|sort|toSorted|from)$/;

/** Whether the node lies in a function, a class's field or a type, which the cell may define without using. */
export function isDeferred(node: TypeScript.Node): boolean {
  const defers = (above: TypeScript.Node): boolean => {
    if (ts.isInterfaceDeclaration(above) || ts.isTypeAliasDeclaration(above)) return true;
    if (ts.isPropertyDeclaration(above)) return !(ts.getCombinedModifierFlags(above) & ts.ModifierFlags.Static);
    if (!ts.isFunctionLike(above)) return false;
    const call = ts.findAncestor(above.parent, (each) => !ts.isParenthesizedExpression(each));
    if (!call || !ts.isCallExpression(call)) return true;
    const callee = call.expression;
    return above.end > callee.end && !(ts.isPropertyAccessExpression(callee) && EAGER_METHODS.test(callee.name.text));
  };
  return ts.findAncestor(node.parent, defers) !== undefined;
}

function localsOf(node: TypeScript.Node): TypeScript.SymbolTable | undefined {
  return (node as { locals?: TypeScript.SymbolTable }).locals;
}

/** False for the name of a field, a label and the like. */
function standsForName(node: TypeScript.Identifier): boolean {
  const { parent } = node;
  const parts = parent as Partial<Record<"name" | "propertyName" | "label" | "qualifier", TypeScript.Node>>;
  if ([parts.propertyName, parts.label, parts.qualifier].includes(node)) return false;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  if (parts.name !== node || ts.isShorthandPropertyAssignment(parent)) return true;
  return [
    isVariable,
    ts.isFunctionDeclaration,
    ts.isClassDeclaration,
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
    ts.isEnumDeclaration,
    ts.isModuleDeclaration,
    ts.isImportClause,
    ts.isImportSpecifier,
    ts.isNamespaceImport,
    ts.isImportEqualsDeclaration,
  ].some((is) => is(parent));
}

function meaningAt(node: TypeScript.Identifier): number {
  const { parent } = node;
  const isDeclared = (parent as { name?: TypeScript.Node }).name === node && !ts.isShorthandPropertyAssignment(parent);
  if (isDeclared) return meaningOf(parent);
  const holder = ts.findAncestor(parent, (each) => !ts.isQualifiedName(each) && !ts.isPropertyAccessExpression(each));
  return holder && ts.isPartOfTypeNode(holder) && !ts.isTypeQueryNode(holder) ? TYPE : VALUE;
}

function isShadowed({ node, name, meaning }: Mention): boolean {
  const flags = (meaning & VALUE ? ts.SymbolFlags.Value : 0) | (meaning & TYPE ? ts.SymbolFlags.Type : 0);
  // A function's parameters do not hide the name in its own declaration.
  const from = ts.isFunctionDeclaration(node.parent) ? node.parent.parent : node.parent;
  const hides = (above: TypeScript.Node): boolean =>
    !ts.isSourceFile(above) &&
    (Boolean((localsOf(above)?.get(node.escapedText)?.flags ?? 0) & flags) ||
      ((ts.isFunctionExpression(above) || ts.isClassExpression(above)) && above.name?.text === name) ||
      ((ts.isClassLike(above) || ts.isInterfaceDeclaration(above)) &&
        meaning === TYPE &&
        Boolean(above.typeParameters?.some((each) => each.name.text === name))));
  return ts.findAncestor(from, hides) !== undefined;
}
