/**
 * Says in a line what is wrong with a value. The compiler's own message lists each overload and each member of a union
 * that it tried. This follows the value's `kind` into the one member that was meant, and names the field.
 */
import { closest, distance } from "fastest-levenshtein";
import type TypeScript from "typescript";
import {
  type Checker,
  fieldOf,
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
  writtenField,
} from "./shapes.js";
import { ts } from "./syntax.js";

export interface Explanation {
  message: string;
  start: number;
  end: number;
}

/** The compiler's code for a call that fits no overload. It may point at the whole call. */
const NO_OVERLOAD = 2769;

/** The compiler's codes for a value that does not fit the type that is wanted. */
const MISFITS = [1360, 2322, 2345, 2353, 2559, 2561, 2739, 2740, 2741, NO_OVERLOAD, 2820];

/** A sentence of the compiler's own is cut to this many characters, and a type within ours to the second number. */
const MAX_SENTENCE = 200;
const MAX_TYPE = 70;

/** A message lists the allowed words or fields if they are no more than this. */
const MAX_LISTED = 24;

/** Fields are followed this deep, since a type may hold itself. */
const MAX_DEPTH = 8;

/** What a value is called when neither it nor its parameter has a useful name. */
const UNNAMED = "the object";

interface Problem {
  message: string;
  node: TypeScript.Node;
}

/** A value that is being compared: its name in messages, and the nearest text to point at. */
interface Place {
  path: string;
  node: TypeScript.Node;
  depth: number;
}

export function explain(diagnostic: TypeScript.DiagnosticWithLocation, checker: Checker): Explanation[] {
  const { file, start, length, code, messageText } = diagnostic;
  let node = ts.getTokenAtPosition(file, start);
  while (node.end < start + length && node.parent) node = node.parent;
  const comparison = new Comparison(checker);
  const ofCall = code === NO_OVERLOAD && isCall(node) ? comparison.ofCall(node) : [];
  const problems = ofCall.length === 0 && MISFITS.includes(code) ? comparison.around(node) : ofCall;
  const subject = ts.isPropertyAccessExpression(node) ? `'${node.name.text}'` : "This";
  const message = summary(messageText).replace(/^Object(?= is possibly)/, subject);
  if (problems.length === 0) return [{ message, start, end: start + length }];
  return problems.map(({ message, node }) => ({
    message: message.replace(/^the /, "The "),
    start: node.getStart(),
    end: node.end,
  }));
}

/** The first sentence of a chain of reasons, and the last, which is the most specific. */
function summary(text: string | TypeScript.DiagnosticMessageChain): string {
  if (typeof text === "string") return shortened(text, MAX_SENTENCE);
  let last = text;
  while (last.next?.length) last = last.next[last.next.length - 1];
  return [...new Set([text, last])].map(({ messageText }) => shortened(messageText, MAX_SENTENCE)).join(" ");
}

class Comparison {
  constructor(private readonly checker: Checker) {}

  /** The problems of the whole argument or assigned value in which the compiler pointed at `node`. */
  around(node: TypeScript.Node): Problem[] {
    const { checker } = this;
    const { parent } = node;
    if (!parent) return [];
    const isPart = [
      ts.isObjectLiteralExpression,
      ts.isArrayLiteralExpression,
      ts.isObjectLiteralElement,
      ts.isParenthesizedExpression,
    ].some((is) => is(parent));
    if (isPart || (ts.isPropertyAccessExpression(parent) && parent.name === node)) return this.around(parent);
    if (isCall(parent)) return this.ofCall(parent);
    const assigned = (value: TypeScript.Expression, path: string): Problem[] => {
      const [given, wanted] = [givenBy(value, checker), checker.getContextualType(value)];
      // For a plain value in a plain variable, the compiler's own sentence is as short.
      const isPlain = membersOf(given.type, checker).every(({ flags }) => !(flags & ts.TypeFlags.StructuredType));
      return wanted && !isPlain ? this.compare(given, wanted, { path, node: value, depth: 0 }) : [];
    };
    if (ts.isVariableDeclaration(parent) && parent.initializer)
      return assigned(parent.initializer, ts.isIdentifier(parent.name) ? parent.name.text : UNNAMED);
    if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken)
      return assigned(parent.right, shortened(parent.left.getText(), MAX_TYPE));
    if (ts.isSatisfiesExpression(parent)) return assigned(parent.expression, UNNAMED);
    const returned = [node, parent].find(ts.isReturnStatement)?.expression;
    if (returned) return assigned(returned, "result");
    return ts.isArrowFunction(parent) && parent.body === node ? assigned(node as TypeScript.Expression, "result") : [];
  }

  /** The problems with the overload that comes nearest. Of equals it takes the last, which is the most general. */
  ofCall(call: TypeScript.CallExpression | TypeScript.NewExpression): Problem[] {
    const { checker } = this;
    const values = call.arguments ?? ts.factory.createNodeArray();
    if (values.some(ts.isSpreadElement)) return [];
    const attempts = signaturesOf(call, checker)
      .filter((signature) => values.every((_, i) => parameterAt(signature, i, checker)))
      .map((signature) =>
        values.flatMap((node, i) => {
          const { symbol, type } = parameterAt(signature, i, checker) as { symbol: TypeScript.Symbol } & Given;
          const isObject = ts.isObjectLiteralExpression(node);
          const parameter = /^(__\d|fields$)/.test(symbol.name) ? (isObject ? UNNAMED : "the argument") : symbol.name;
          const path = ts.isIdentifier(node) ? node.text : parameter;
          return this.compare(givenBy(node, checker), type, { path, node, depth: 0 });
        }),
      );
    return fewest(attempts);
  }

  private compare(given: Given, wanted: TypeScript.Type, outer: Place): Problem[] {
    const { checker } = this;
    const { node, type } = given;
    const place = { ...outer, node: node ?? outer.node };
    const members = membersOf(wanted, checker);
    const isOpen = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
    if (members.some(({ flags }) => flags & isOpen) || place.depth > MAX_DEPTH) return [];
    // A literal's own type depends on the overload that was tried last, so it is always taken apart.
    const isLiteral = node && (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node));
    const fits = (each: TypeScript.Type): boolean => members.some((to) => checker.isTypeAssignableTo(each, to));
    if (!isLiteral && (checker.isTypeAssignableTo(type, wanted) || membersOf(type, checker).every(fits))) return [];

    if (type.isUnion() && !(type.flags & ts.TypeFlags.Boolean)) {
      // A literal that spreads a union is a union too.
      const within = (each: TypeScript.Type): Problem[] =>
        this.compare({ type: each, node: isLiteral ? node : undefined }, wanted, place);
      const misfit = type.types.find((each) => (isLiteral ? within(each).length > 0 : !fits(each)));
      if (!misfit) return [];
      if (!isRecordType(misfit, checker)) return [this.misfit({ type: misfit }, wanted, place, "may be")];
      const kind = misfit.getProperty("kind");
      const which = kind ? `of kind ${checker.typeToString(checker.getTypeOfSymbol(kind))}` : this.describe(misfit);
      return within(misfit).map(({ message, node }) => ({
        message: `${place.path} may be ${which}, and then ${message}`,
        node,
      }));
    }
    const records = members.filter((each) => isRecordType(each, checker));
    if (isRecordType(type, checker) && records.length > 0) return this.compareRecords(given, records, place);
    const entries = members.flatMap((each) =>
      each.flags & ts.TypeFlags.StringLike ? [] : (each.getNumberIndexType() ?? []),
    );
    if (checker.isArrayLikeType(type) && entries.length > 0)
      return fewest(entries.map((entry) => this.compareEntries(given, entry, place)));
    // What is wrong with a function is left to the compiler's own words.
    const isFunction = (each: TypeScript.Type): boolean => each.getCallSignatures().length > 0;
    return fits(type) || (isFunction(type) && members.some(isFunction)) ? [] : [this.misfit(given, wanted, place)];
  }

  private compareEntries({ node, type }: Given, wanted: TypeScript.Type, place: Place): Problem[] {
    const at = (index: number | string): Place => ({
      ...place,
      path: `${place.path}[${index}]`,
      depth: place.depth + 1,
    });
    if (!node || !ts.isArrayLiteralExpression(node))
      return this.compare({ type: type.getNumberIndexType() ?? type }, wanted, at("i"));
    return node.elements.flatMap((entry, i) => this.compare(givenBy(entry, this.checker), wanted, at(i)));
  }

  private compareRecords(given: Given, all: TypeScript.Type[], place: Place): Problem[] {
    const { checker } = this;
    const records = recordsFor(given, all, checker);
    const tag = tagOf(records, checker);
    if (!tag) return fewest(records.map((record) => this.compareFields(given, record, place)));
    const words = [...new Set(tag.words.flat())];
    const field = fieldOf(given, tag.name, checker);
    if (field?.type.isStringLiteral() && words.includes(field.type.value))
      return fewest(records.map((record) => this.compareFields(given, record, place)));
    if (field) return [this.wrongWord(field, words, inside(place, tag.name))];
    const message = `${place.path} lacks the field "${tag.name}"${choices(", which is one of ", words)}.`;
    return [{ message, node: place.node }];
  }

  private compareFields(given: Given, record: TypeScript.Type, place: Place): Problem[] {
    const { checker } = this;
    const fields = record.getProperties();
    const has = given.type.getProperties().map(({ name }) => name);
    const absent = fields.filter(({ name }) => !fieldOf(given, name, checker));
    const missing = new Set(absent.filter((field) => !isOptional(field)).map(({ name }) => name));
    const isClosed = fields.length > 0 && !record.getStringIndexType() && !record.getNumberIndexType();
    const unknown = has.flatMap((name): Problem[] => {
      if (!isClosed || record.getProperty(name)) return [];
      const written = writtenField(given, name);
      // A value from elsewhere may have more fields than are wanted, unless one is a slip for a field that it lacks.
      const isDisjoint = absent.length === fields.length && missing.size === 0;
      const names = fields.map((field) => field.name);
      const meant = nearest(name, [...missing]) ?? (written || isDisjoint ? nearest(name, names) : undefined);
      if (!written && !meant) return [];
      if (meant) missing.delete(meant);
      const advice = meant ? `. The nearest is "${meant}"` : choices(". Its fields are ", names);
      return [{ message: `${place.path} has an unknown field "${name}"${advice}.`, node: written?.name ?? place.node }];
    });
    const wrong = fields.flatMap((field) => {
      const value = fieldOf(given, field.name, checker);
      const node = writtenField(given, field.name) ?? place.node;
      return value ? this.compare(value, checker.getTypeOfSymbol(field), { ...inside(place, field.name), node }) : [];
    });
    // A wrong `kind` explains every other difference.
    const wrongKind = wrong.filter(({ message }) => message.startsWith(`${inside(place, "kind").path} `));
    if (wrongKind.length > 0) return wrongKind;
    const list = choices(" ", [...missing].slice(0, MAX_LISTED));
    const lacks = { message: `${place.path} lacks the field${missing.size > 1 ? "s" : ""}${list}.`, node: place.node };
    return [...unknown, ...wrong, ...(missing.size > 0 ? [lacks] : [])];
  }

  private misfit(given: Given, wanted: TypeScript.Type, place: Place, verb = "is"): Problem {
    const members = membersOf(wanted, this.checker).filter(({ flags }) => !(flags & ts.TypeFlags.Undefined));
    if (verb === "is" && members.length > 0 && members.every((each) => each.isStringLiteral())) {
      const words = members.map(({ value }) => value);
      return this.wrongWord(given, words, place);
    }
    const isStructured = members.filter((each) => isRecordType(each, this.checker)).length > 1;
    const kinds = isStructured ? [wanted.getNonNullableType()] : members;
    const allowed = [...new Set(kinds.map((each) => this.describe(each)))];
    const must = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(allowed.slice(0, MAX_LISTED));
    const isWord = given.type.isStringLiteral();
    const what = `${isWord ? "the string " : ""}${this.describe(given.type)}`;
    return { message: `${place.path} ${verb} ${what}, but must be ${must || "left out"}.`, node: place.node };
  }

  private wrongWord({ type, node }: Given, words: string[], place: Place): Problem {
    const allowed = choices(words.length > 1 ? "one of " : "", words) || `one of ${words.length} words`;
    const meant = type.isStringLiteral() && words.length > 1 ? nearest(type.value, words) : undefined;
    const message =
      type.flags & ts.TypeFlags.String
        ? `${place.path} may be any string, but must be ${allowed}. Where it is written, add "as const" or declare the type.`
        : `${place.path} is ${this.describe(type)}, but must be ${allowed}.${meant ? ` The nearest is "${meant}".` : ""}`;
    return { message, node: node ?? place.node };
  }

  private describe(type: TypeScript.Type): string {
    const text = shortened(this.checker.typeToString(type), MAX_TYPE);
    if (type.flags & (ts.TypeFlags.Literal | ts.TypeFlags.Undefined | ts.TypeFlags.Null)) return text;
    if (/^(number|string|boolean|bigint)$/.test(text)) return `a ${text}`;
    if (type.getCallSignatures().length > 0) return "a function";
    if (this.checker.isArrayLikeType(type)) return "a list";
    if (/^\w+$/.test(text) || !isRecordType(type, this.checker)) return `of type ${text}`;
    const required = type.getProperties().flatMap((field) => (isOptional(field) ? [] : field.name));
    return required.length > 0 ? `an object { ${shortened(required.join(", "), MAX_TYPE)} }` : "an object";
  }
}

function inside({ path, node, depth }: Place, name: string): Place {
  return { path: path === UNNAMED ? name : `${path}.${name}`, node, depth: depth + 1 };
}

function fewest(attempts: Problem[][]): Problem[] {
  return attempts.reduce((best, each) => (each.length <= best.length ? each : best), attempts[0] ?? []);
}

function choices(opening: string, words: string[]): string {
  return words.length > MAX_LISTED ? "" : opening + words.map((word) => JSON.stringify(word)).join(", ");
}

/** The word that was most likely meant, if any is near enough to be a slip of the keyboard or a shortening. */
function nearest(word: string, words: string[]): string | undefined {
  if (words.length === 0) return undefined;
  const best = closest(word, words);
  if (distance(word.toLowerCase(), best.toLowerCase()) <= Math.max(word.length, best.length) / 2) return best;
  return words.find((each) => each.startsWith(word) || word.startsWith(each));
}
