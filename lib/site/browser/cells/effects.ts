/**
 * Finds what a piece of a cell may change. The library changes none of its arguments, and a page has no other modules,
 * so every change starts at an assignment or at a built-in method in some cell. Where the target is unclear, the answer
 * errs towards "anything", which only makes more cells run.
 */
import type { AnyNode, MemberExpression } from "acorn";
import { analyze, type Variable } from "eslint-scope";
import { ancestorsOf, isFunction, type ParsedCell } from "../../../notebook/scope/analyze.js";

export type Effect =
  /** The name gets another value, or its own object changes, or an object inside that one does. */
  | { kind: "assigns" | "changes" | "changes-inside"; name: string }
  /** Any object within reach may change, or the result differs from run to run. */
  | { kind: "changes-any" | "varies" };

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const CHANGING_METHODS = words(`push pop shift unshift splice sort reverse fill copyWithin set add delete clear next
  return throw exec append abort resize`);
const CHANGING_FUNCTIONS = /^(Object|Reflect|Atomics)\.(assign|define|set|delete|freeze|seal|prevent|store|add|sub)/;

/** These call their callback before they return, and do not keep it. */
const LOOPING_METHODS = words(`map flatMap filter forEach reduce reduceRight some every find findIndex findLast
  findLastIndex sort toSorted from replace replaceAll`);

/** These return an object that nothing else holds. */
const COPYING_METHODS = words(`map flatMap filter slice concat flat toSorted toReversed toSpliced with from of split
  keys values entries fromEntries`);

/** These return an iterator, which is used up by whoever reads it. */
const ITERATING_METHODS = words("keys values entries matchAll");

const VARYING_GLOBALS = words("Date performance crypto fetch");

function keyOf({ property, computed }: MemberExpression): string {
  if (property.type === "Literal") return String(property.value);
  return !computed && property.type === "Identifier" ? property.name : "";
}

/** The member that `node` calls, if it is such a call. */
function methodOf(node: AnyNode | undefined): MemberExpression | undefined {
  return node?.type === "CallExpression" && node.callee.type === "MemberExpression" ? node.callee : undefined;
}

const nameOf = (node: AnyNode): string => (node.type === "Identifier" ? node.name : "");

/** Whether the expression makes a new object. What that holds may be shared. */
export function isFresh(node: AnyNode | null | undefined): boolean {
  if (!node) return false;
  if (node.type === "ArrayExpression" || node.type === "ObjectExpression" || node.type === "Literal") return true;
  // A typed array may be a view of a buffer that another one shares.
  if (node.type === "NewExpression")
    return !node.arguments.some((each) => each.type === "MemberExpression" && keyOf(each) === "buffer");
  const method = methodOf(node);
  if (!method) return node.type === "CallExpression" && ["Array", "structuredClone"].includes(nameOf(node.callee));
  return COPYING_METHODS.has(keyOf(method)) || (/^(fill|sort|reverse)$/.test(keyOf(method)) && isFresh(method.object));
}

export class EffectFinder {
  private readonly variables = new Map<unknown, Variable | null>();
  private readonly shared: Set<AnyNode>;

  constructor(private readonly cell: ParsedCell) {
    const options = { ecmaVersion: 2022, sourceType: "module", ignoreEval: true } as const;
    for (const { references } of analyze(cell.program as Parameters<typeof analyze>[0], options).scopes)
      for (const { identifier, resolved } of references) this.variables.set(identifier, resolved);
    this.shared = new Set(cell.uses);
  }

  /** The nearest function around `node` that may be kept and called later, or a class, whose fields are set later. */
  ownerOf(node: AnyNode): AnyNode | undefined {
    const { parents } = this.cell;
    return ancestorsOf(node, parents).find((above) => {
      const method = methodOf(parents.get(above));
      return above.type === "ClassBody" || (isFunction(above) && !(method && LOOPING_METHODS.has(keyOf(method))));
    });
  }

  /** What this one node does, without the nodes inside it. `isLater` says that it happens when a value is used. */
  effectsOf(node: AnyNode): { effects: Effect[]; isLater: boolean } {
    const method = methodOf(node);
    const isKept = this.cell.parents.get(node)?.type === "VariableDeclarator";
    const isIterator = method && isKept && ITERATING_METHODS.has(keyOf(method)) && nameOf(method.object) !== "Object";
    if (isIterator || ("generator" in node && node.generator))
      return { effects: [{ kind: "changes-any" }], isLater: true };
    const effects = this.direct(node);
    return { effects, isLater: effects.length > 0 && this.ownerOf(node) !== undefined };
  }

  private direct(node: AnyNode): Effect[] {
    switch (node.type) {
      case "AssignmentExpression":
      case "ForInStatement":
      case "ForOfStatement":
        return this.assigning(node.left);
      case "UpdateExpression":
        return this.assigning(node.argument);
      case "UnaryExpression":
        return node.operator === "delete" ? this.assigning(node.argument) : [];
      case "Identifier":
        return this.shared.has(node) && VARYING_GLOBALS.has(node.name) ? [{ kind: "varies" }] : [];
      case "MemberExpression": {
        const key = keyOf(node);
        const parent = this.cell.parents.get(node);
        const call = parent?.type === "CallExpression" && parent.callee === node ? parent : undefined;
        if (key === "random") return [{ kind: "varies" }];
        if (CHANGING_FUNCTIONS.test(`${nameOf(node.object)}.${key}`))
          return call?.arguments[0] ? this.changing(call.arguments[0], 0) : [{ kind: "changes-any" }];
        if (!CHANGING_METHODS.has(key) && !/^set[A-Z]/.test(key)) return [];
        if (call) return this.changing(node.object, 0);
        return parent?.type === "MemberExpression" && /^(call|apply|bind)$/.test(keyOf(parent))
          ? [{ kind: "changes-any" }]
          : [];
      }
      default:
        return [];
    }
  }

  private assigning(target: AnyNode | null): Effect[] {
    switch (target?.type) {
      case "Identifier":
        if (this.shared.has(target)) return [{ kind: "assigns", name: target.name }];
        // A variable of an outer function is the state of a closure.
        return this.isOwn(target) ? [] : [{ kind: "changes-any" }];
      case "MemberExpression":
        return this.changing(target.object, 0);
      case "ChainExpression":
        return this.assigning(target.expression);
      case "ArrayPattern":
        return target.elements.flatMap((element) => this.assigning(element));
      case "ObjectPattern":
        return target.properties.flatMap((each) => this.assigning(each.type === "Property" ? each.value : each));
      case "AssignmentPattern":
        return this.assigning(target.left);
      case "RestElement":
        return this.assigning(target.argument);
      default:
        return [];
    }
  }

  /** The object that changes lies `depth` keys inside the value of `node`. */
  private changing(node: AnyNode, depth: number): Effect[] {
    if (node.type === "MemberExpression") return this.changing(node.object, depth + 1);
    if (node.type === "Identifier" && this.shared.has(node))
      return [{ kind: depth > 0 ? "changes-inside" : "changes", name: node.name }];
    return depth === 0 && this.isPrivate(node) ? [] : [{ kind: "changes-any" }];
  }

  /** Whether the value was made by the very call that changes it. */
  private isPrivate(node: AnyNode): boolean {
    if (node.type === "ThisExpression") {
      const holder = this.cell.parents.get(this.ownerOf(node) ?? node);
      return holder?.type === "MethodDefinition" && holder.kind === "constructor";
    }
    if (node.type !== "Identifier") return isFresh(node);
    const variable = this.variables.get(node);
    const declarator = variable?.defs[0]?.node as AnyNode | undefined;
    const isConstant = variable?.references.every((reference) => reference.init || !reference.isWrite());
    const isNew =
      declarator?.type === "VariableDeclarator" && declarator.id.type === "Identifier" && isFresh(declarator.init);
    return Boolean(isConstant && isNew && this.isOwn(node));
  }

  /** Whether a local variable is declared by the function that uses it here. */
  private isOwn(use: AnyNode): boolean {
    const declared = this.variables.get(use)?.identifiers[0] as AnyNode | undefined;
    return declared !== undefined && this.ownerOf(declared) === this.ownerOf(use);
  }
}
