/** Questions about object types, for error messages and for help. */
import type TypeScript from "typescript";
import { ts } from "./syntax.js";

/** The pinned compiler has these, though it does not declare them. */
export type Checker = TypeScript.TypeChecker & {
  isArrayLikeType(type: TypeScript.Type): boolean;
};

/** A value as the checker sees it, with the expression that gives it where there is one. */
export interface Given {
  type: TypeScript.Type;
  node?: TypeScript.Expression;
}

export function givenBy(expression: TypeScript.Expression, checker: Checker): Given {
  let node = expression;
  while (ts.isParenthesizedExpression(node)) node = node.expression;
  return { node, type: checker.getTypeAtLocation(node) };
}

/** The place where an object literal writes a field itself, if no later spread overrides it. */
export function writtenField({ node, type }: Given, name: string): TypeScript.ObjectLiteralElementLike | undefined {
  if (!node || !ts.isObjectLiteralExpression(node)) return undefined;
  const declarations = type.getProperty(name)?.declarations ?? [];
  return node.properties.findLast((property) => declarations.includes(property));
}

export function fieldOf(given: Given, name: string, checker: Checker): Given | undefined {
  const written = writtenField(given, name);
  if (written && ts.isPropertyAssignment(written)) return givenBy(written.initializer, checker);
  const symbol = given.type.getProperty(name);
  return symbol && { type: checker.getTypeOfSymbol(symbol) };
}

/** The members of a union, or the type itself. A type parameter stands for its constraint. */
export function membersOf(type: TypeScript.Type, checker: Checker): TypeScript.Type[] {
  const bound = checker.getBaseConstraintOfType(type) ?? type;
  return bound.isUnion() ? bound.types : [bound];
}

/** Whether a type is an object with fields, and not a list or a function. */
export function isRecordType(type: TypeScript.Type, checker: Checker): boolean {
  const isObject = type.isIntersection()
    ? type.types.every(({ flags }) => flags & ts.TypeFlags.Object)
    : Boolean(type.flags & ts.TypeFlags.Object);
  return isObject && !checker.isArrayLikeType(type) && type.getCallSignatures().length === 0;
}

export function isOptional({ flags }: TypeScript.Symbol): boolean {
  return Boolean(flags & ts.SymbolFlags.Optional);
}

/** The field, such as `kind`, whose word tells the records of a union apart, with the words that each one takes. */
export function tagOf(records: TypeScript.Type[], checker: Checker): { name: string; words: string[][] } | undefined {
  if (records.length < 2) return undefined;
  for (const { name } of records[0].getProperties()) {
    const words = records.map((record) => {
      const field = record.getProperty(name);
      const members = field ? membersOf(checker.getTypeOfSymbol(field), checker) : [];
      return members.every((each) => each.isStringLiteral()) ? members.map(({ value }) => value) : [];
    });
    if (words.every(({ length }) => length > 0) && new Set(words.map(String)).size > 1) return { name, words };
  }
  return undefined;
}

/** The records of a union that a value's tags allow. A tag that is missing or wrong rules none out. */
export function recordsFor(given: Given | undefined, records: TypeScript.Type[], checker: Checker): TypeScript.Type[] {
  const tag = tagOf(records, checker);
  const word = tag && given && fieldOf(given, tag.name, checker)?.type;
  if (!tag || !word?.isStringLiteral()) return records;
  const chosen = records.filter((_, i) => tag.words[i].includes(word.value));
  return chosen.length > 0 && chosen.length < records.length ? recordsFor(given, chosen, checker) : records;
}

/** The type of a signature's argument number `index`, which may be part of a rest parameter. */
export function parameterAt(
  { parameters }: TypeScript.Signature,
  index: number,
  checker: Checker,
): { symbol: TypeScript.Symbol; type: TypeScript.Type } | undefined {
  const symbol = parameters[Math.min(index, parameters.length - 1)];
  if (!symbol) return undefined;
  const type = checker.getTypeOfSymbol(symbol);
  const declaration = symbol.valueDeclaration;
  if (declaration && ts.isParameter(declaration) && declaration.dotDotDotToken)
    return { symbol, type: type.getNumberIndexType() ?? checker.getAnyType() };
  return index < parameters.length ? { symbol, type } : undefined;
}

export function signaturesOf(
  call: TypeScript.CallExpression | TypeScript.NewExpression,
  checker: Checker,
): readonly TypeScript.Signature[] {
  const callee = checker.getTypeAtLocation(call.expression).getNonNullableType();
  return ts.isNewExpression(call) ? callee.getConstructSignatures() : callee.getCallSignatures();
}

export function isCall(node: TypeScript.Node): node is TypeScript.CallExpression | TypeScript.NewExpression {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
