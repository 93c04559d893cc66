/** Checks a value against the type of its parameter, and writes it as a TypeScript literal, which runs no code. */
import type TypeScript from "typescript";
import { z } from "zod";
import { broken, check } from "../../checks/check.js";
import { nearest } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import type { ParameterSetting } from "./settings.js";
import { type Place, ts } from "./syntax.js";

const SORTS = { number: "a number", string: "a text", boolean: "true or false", list: "a list", object: "an object" };
type Sort = keyof typeof SORTS | "null";

function sortOfValue(value: unknown): Sort | undefined {
  if (value === null) return "null";
  if (Array.isArray(value)) return "list";
  if (typeof value === "object") return Object.getPrototypeOf(value) === Object.prototype ? "object" : undefined;
  return Number.isNaN(value) ? undefined : (typeof value as Sort);
}

export function literalFor(
  { name, value, typed }: ParameterSetting,
  { node }: Place,
  types: TypeScript.TypeChecker,
): string {
  // This limits the depth, since a YAML alias can make a value that contains itself.
  check(z.unknown(), value, name);
  const declared = types.getContextualType(node);
  const { TypeFlags: flags } = ts;

  const sortOf = (type: TypeScript.Type): Sort | undefined => {
    if (type.flags & flags.NumberLike) return "number";
    if (type.flags & flags.StringLike) return "string";
    if (type.flags & flags.BooleanLike) return "boolean";
    if (type.flags & flags.Null) return "null";
    if (type.getNumberIndexType() && type.getProperty("concat")) return "list";
    const isCallable = (each: TypeScript.Type): boolean => each.getCallSignatures().length > 0;
    const hasCode = isCallable(type) || type.getProperties().some((key) => isCallable(typeOf(key)));
    return type.flags & (flags.Object | flags.Intersection) && !hasCode ? "object" : undefined;
  };
  const typeOf = (key: TypeScript.Symbol): TypeScript.Type => types.getTypeOfSymbolAtLocation(key, node);

  /** The alternatives of a type that data can take. It gives nothing if the type says nothing. */
  const choicesOf = (type: TypeScript.Type | undefined): TypeScript.Type[] | undefined => {
    if (!type || type.flags & (flags.Any | flags.Unknown | flags.Never | flags.Null | flags.Undefined))
      return undefined;
    return (type.isUnion() ? type.types : [type]).filter(sortOf);
  };

  const write = (given: unknown, type: TypeScript.Type | undefined, where: string, depth: number): string => {
    const choices = choicesOf(type);
    if (choices?.length === 0) throw new Refusal(`${where} holds code, such as a function, so it cannot be set`);
    const sorts = new Set(choices?.map(sortOf));
    let value = given;
    if (depth === 0 && typed !== undefined && sorts.has("string") && !sorts.has(sortOfValue(value))) value = typed;
    // JSON has no infinite number, so it is spelled as a word, as in a request.
    if (!sorts.has("string") && (value === "Infinity" || value === "-Infinity")) value = Number(value);
    const sort = sortOfValue(value);
    const fitting = choices?.filter((choice) => sortOf(choice) === sort);
    if (!sort || fitting?.length === 0) {
      const wanted = Object.entries(SORTS).filter(([each]) => !choices || sorts.has(each as Sort));
      throw broken(where, value, wanted.map(([, words]) => words).join(" or "));
    }
    // Where several alternatives fit, the kernel's check of the cell tells them apart.
    const only = fitting?.length === 1 ? fitting[0] : undefined;
    if (Array.isArray(value))
      return `[${value.map((each, i) => write(each, only?.getNumberIndexType(), `${where}[${i}]`, depth + 1)).join(", ")}]`;
    if (sort === "object") return writeObject(value as Record<string, unknown>, only, fitting, where, depth);
    const allowed = fitting?.map((choice) => (choice.isLiteral() ? choice.value : undefined));
    if (declared && allowed && !allowed.includes(undefined) && !allowed.includes(value as string))
      throw broken(where, value, allowed.map((each) => JSON.stringify(each)).join(" or "));
    if (typeof value !== "string") return String(value);
    const text = JSON.stringify(value).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
    // Inside an object, "lomax" would be typed as any text, which no function takes as the kind of a distribution.
    const isTag = depth > 0 && !declared && !allowed?.includes(undefined);
    return isTag ? `${text} as const` : text;
  };

  const writeObject = (
    value: Record<string, unknown>,
    only: TypeScript.Type | undefined,
    fitting: TypeScript.Type[] | undefined,
    where: string,
    depth: number,
  ): string => {
    const kindOf = (type: TypeScript.Type): unknown => {
      const key = type.getProperty("kind");
      return key && (typeOf(key) as TypeScript.StringLiteralType).value;
    };
    // One distribution or model may take the place of another, and then the library checks its keys.
    const type =
      fitting?.find((each) => kindOf(each) && kindOf(each) === value.kind) ??
      (only && !kindOf(only) ? only : undefined);
    if (fitting?.every(kindOf) && typeof value.kind !== "string")
      throw broken(`${where}.kind`, value.kind, `a text, such as "${kindOf(fitting[0])}"`);
    if (declared && !type && fitting?.every(kindOf)) {
      const kinds = fitting.map((each) => String(kindOf(each)));
      throw broken(
        `${where}.kind`,
        value.kind,
        `one of ${kinds.join(", ")}. The nearest is "${nearest(String(value.kind), kinds)}"`,
      );
    }
    const keys = type?.getProperties() ?? [];
    const names = keys.map((key) => key.name);
    const fields = Object.entries(value).map(([key, each]) => {
      const known = keys[names.indexOf(key)];
      if (!known && names.length > 0 && !type?.getStringIndexType())
        throw new Refusal(
          `${where} has an unknown key ${JSON.stringify(key)}. The nearest is "${nearest(key, names)}"`,
        );
      const literal = write(each, known ? typeOf(known) : type?.getStringIndexType(), `${where}.${key}`, depth + 1);
      // Without brackets, this one key would set the object's prototype.
      if (key === "__proto__") return `["${key}"]: ${literal}`;
      return `${/^[a-z_]\w*$/i.test(key) ? key : JSON.stringify(key)}: ${literal}`;
    });
    const missing = keys.find((key) => !(key.flags & ts.SymbolFlags.Optional) && !Object.hasOwn(value, key.name));
    if (missing) throw new Refusal(`${where}.${missing.name} is missing, but an object must be given whole`);
    return `{ ${fields.join(", ")} }`;
  };

  return write(value, declared ?? types.getTypeAtLocation(node), name, 0);
}
