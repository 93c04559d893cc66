/** The help that Shift-Tab shows: on the name at the cursor, and on the call that the cursor is in. */
import type TypeScript from "typescript";
import { type CellDraft, REPLACED } from "./history.js";
import type { Project } from "./project.js";
import {
  type Checker,
  type Given,
  givenBy,
  isCall,
  isOptional,
  isRecordType,
  membersOf,
  parameterAt,
  recordsFor,
  shortened,
  signaturesOf,
  tagOf,
} from "./shapes.js";
import { ts } from "./syntax.js";

type Call = TypeScript.CallExpression | TypeScript.NewExpression;

/** Help lists this many overloads, and this many fields of one object. */
const MAX_SIGNATURES = 6;
const MAX_FIELDS = 40;

/** A field's type is cut to this many characters. */
const MAX_TYPE = 100;

/** The fields of a field are listed to this depth, where its type has no name to look up. */
const MAX_DEPTH = 2;

export function help(project: Project, draft: CellDraft, offset: number): string | undefined {
  const { text, start } = draft.file();
  const { program, file } = project.load(text);
  const checker = program.getTypeChecker();
  const cursor = start + draft.typed.toEdited(offset);
  const [before, at] = [ts.findPrecedingToken(cursor, file), ts.getTokenAtPosition(file, cursor)];
  const name = [at, before].find(
    (node) => node && ts.isMemberName(node) && node.getStart() <= cursor && cursor <= node.end,
  );
  const token = name ?? before;
  if (!token || token.end <= start) return undefined;

  const writer = new HelpWriter(checker);
  const calls = ancestorsOf(token).filter(isCall);
  const called = name && calls.find(({ expression }) => expression.end === name.end);
  const around = calls.find((call) => isInside(call, cursor));
  // Straight after a closing bracket, the call that has just ended is meant.
  const call = called ?? around ?? (name ? undefined : calls.find(({ end }) => end === token.end));
  const info =
    name &&
    checker.getSymbolAtLocation(name) &&
    project.service.getQuickInfoAtPosition(project.fileName, name.getStart());
  const ofCall = call ? writer.ofCall(call, cursor) : [];
  const ofName = name && info && !(called && ofCall.length > 0) ? writer.ofName(name, info) : [];
  const literal = called ? undefined : ancestorsOf(token).find((node) => isOpenLiteral(node, cursor));
  const isArgument = literal && isCall(literal.parent);
  const ofLiteral = literal && !isArgument ? writer.ofLiteral(literal as TypeScript.ObjectLiteralExpression) : [];
  const parts = [...ofName, ...ofLiteral, ...ofCall].filter(Boolean);
  return parts.length > 0 ? parts.join("\n\n").replace(REPLACED, "") : undefined;
}

function ancestorsOf(node: TypeScript.Node): TypeScript.Node[] {
  return node.parent ? [node.parent, ...ancestorsOf(node.parent)] : [];
}

function isInside(call: Call, cursor: number): boolean {
  if (!call.arguments || cursor < call.arguments.pos) return false;
  return cursor < call.end || call.getChildren().at(-1)?.kind !== ts.SyntaxKind.CloseParenToken;
}

function isOpenLiteral(node: TypeScript.Node, cursor: number): boolean {
  if (!ts.isObjectLiteralExpression(node)) return false;
  return cursor < node.end || node.getChildren().at(-1)?.kind !== ts.SyntaxKind.CloseBraceToken;
}

/** Each method gives paragraphs. */
class HelpWriter {
  constructor(private readonly checker: Checker) {}

  ofName(name: TypeScript.Node, info: TypeScript.QuickInfo): string[] {
    const { checker } = this;
    const type = checker.getTypeAtLocation(name);
    const signatures = type.getCallSignatures();
    const comment = ts.displayPartsToString(info.documentation);
    if (signatures.length > 0) return this.ofSignatures(name.getText(), signatures, comment, [], 0);
    const heading = ts.displayPartsToString(info.displayParts).replace(/^\(alias\) |\nimport \S+$/g, "");
    // An argument's fields are listed with its call.
    const isArgument = ancestorsOf(name).some(isCall);
    const fields = isArgument || heading.includes("{") ? "" : this.fields("Fields", type);
    return [heading, comment, fields, ...tagLines(info.tags ?? [])];
  }

  ofLiteral(literal: TypeScript.ObjectLiteralExpression): string[] {
    const { parent } = literal;
    const type = this.checker.getContextualType(literal);
    const name =
      ts.isPropertyAssignment(parent) || ts.isVariableDeclaration(parent) ? parent.name.getText() : "this object";
    return type ? [this.fields(`Fields of ${name}`, type, givenBy(literal, this.checker))] : [];
  }

  ofCall(call: Call, cursor: number): string[] {
    const { expression } = call;
    const name = ts.isPropertyAccessExpression(expression) ? expression.name : expression;
    const values = [...(call.arguments ?? [])];
    const signatures = signaturesOf(call, this.checker);
    const comment = ts.displayPartsToString(
      this.checker.getSymbolAtLocation(name)?.getDocumentationComment(this.checker),
    );
    const index = values.findLastIndex(({ pos }) => pos <= cursor);
    const isPastLast = call.arguments?.hasTrailingComma && cursor >= call.arguments.end;
    const label = `${ts.isNewExpression(call) ? "new " : ""}${ts.isMemberName(name) ? name.text : ""}`;
    return signatures.length > 0
      ? this.ofSignatures(label, signatures, comment, values, index + Number(isPastLast))
      : [];
  }

  /** The fields of the argument numbered `active` come first. */
  private ofSignatures(
    name: string,
    signatures: readonly TypeScript.Signature[],
    ownComment: string,
    values: TypeScript.Expression[],
    active: number,
  ): string[] {
    const { checker } = this;
    const lines = signatures.slice(0, MAX_SIGNATURES).map((each) => name + checker.signatureToString(each));
    if (signatures.length > lines.length) lines.push(`and ${signatures.length - lines.length} more`);
    const documented = signatures.find((each) => each.getDocumentationComment(checker).length > 0) ?? signatures[0];
    const comment = ts.displayPartsToString(documented.getDocumentationComment(checker)) || ownComment;
    // The last overload is by custom the most general.
    const general = signatures.reduce((best, each) => (each.parameters.length >= best.parameters.length ? each : best));
    const order = [...general.parameters.keys()].sort((a, b) => Number(b === active) - Number(a === active));
    const fields = order.map((i) => {
      const { symbol, type } = parameterAt(general, i, checker) as { symbol: TypeScript.Symbol } & Given;
      const label = symbol.name.startsWith("__") || symbol.name === "fields" ? "Fields" : `Fields of ${symbol.name}`;
      return this.fields(label, type, values[i] && givenBy(values[i], checker));
    });
    return [lines.join("\n"), comment, ...fields, ...tagLines(documented.getJsDocTags())];
  }

  private fields(heading: string, type: TypeScript.Type, given?: Given): string {
    const lines = this.fieldLines(type, given, 1);
    return lines.length > 0 ? [`${heading}:`, ...lines].join("\n") : "";
  }

  /** A name that stands for a few words or numbers is spelled out, since that is what one has to type. */
  private alternatives(type: TypeScript.Type, mayBeLeftOut: boolean): string[] {
    const { checker } = this;
    const whole = checker.typeToString(type);
    if (
      !type.isUnion() ||
      type.types.some((each) => isRecordType(each, checker) || each.flags & ts.TypeFlags.BooleanLike)
    )
      return [mayBeLeftOut ? whole.replace(/ \| undefined$/, "") : whole];
    return type.types.map((each) => checker.typeToString(each)).filter((text) => !mayBeLeftOut || text !== "undefined");
  }

  /** Of a union whose `kind` is not yet known, it gives the kinds and the fields that all of them have. */
  private fieldLines(type: TypeScript.Type, given: Given | undefined, depth: number): string[] {
    const { checker } = this;
    const all = membersOf(type, checker).filter((each) => isRecordType(each, checker));
    const records = recordsFor(given, all, checker);
    const tag = tagOf(records, checker);
    const shared = (records[0]?.getProperties() ?? []).filter(
      (field) => !isStandard(field) && records.every((record) => record.getProperty(field.name)),
    );
    const ordered = [...shared.filter((field) => !isOptional(field)), ...shared.filter(isOptional)];
    const indent = "  ".repeat(depth * 2 - 1);
    const lines = ordered.slice(0, MAX_FIELDS).flatMap((field) => {
      const types = records.map((record) => checker.getTypeOfSymbol(record.getProperty(field.name) ?? field));
      const text = [...new Set(types.flatMap((each) => this.alternatives(each, isOptional(field))))].join(" | ");
      const own = types[0].getNonNullableType();
      const inner = checker.isArrayLikeType(own) ? (own.getNumberIndexType() ?? own) : own;
      const isSpelledOut = depth < MAX_DEPTH && !inner.aliasSymbol && inner.symbol?.flags & ts.SymbolFlags.TypeLiteral;
      const nested = isSpelledOut ? this.fieldLines(inner, undefined, depth + 1) : [];
      const brief = nested.length > 0 ? text.replace(/\{.*\}/, "{…}") : text;
      const comment = ts.displayPartsToString(field.getDocumentationComment(checker));
      return [
        `${indent}${field.name}${isOptional(field) ? "?" : ""}: ${field.name === tag?.name ? text : shortened(brief, MAX_TYPE)}`,
        ...(comment ? comment.split("\n").map((line) => `${indent}    ${line}`) : []),
        ...nested,
      ];
    });
    return ordered.length > MAX_FIELDS ? [...lines, `${indent}and ${ordered.length - MAX_FIELDS} more`] : lines;
  }
}

/** Whether a field is part of the language, as the methods of a `Map` are. */
function isStandard(symbol: TypeScript.Symbol): boolean {
  return Boolean(symbol.declarations?.some((each) => each.getSourceFile().hasNoDefaultLib));
}

function tagLines(tags: readonly TypeScript.JSDocTagInfo[]): string[] {
  const text = (tag: TypeScript.JSDocTagInfo): string => ts.displayPartsToString(tag.text);
  const others = tags.filter(({ name }) => name !== "example").map((tag) => `@${tag.name} ${text(tag)}`);
  const examples = tags
    .filter(({ name }) => name === "example")
    .map((tag) => `Example:\n${text(tag).replace(/^/gm, "  ")}`);
  return [others.join("\n"), ...examples];
}
