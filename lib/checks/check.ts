/** Runs a schema, and turns its first issue into one sentence that names the place, the value and the rule. */
import type { z } from "zod";
import { Refusal } from "./refusal.js";

type Issue = z.core.$ZodIssue;
type Path = readonly PropertyKey[];

/** Schemas recurse, so an object that contains itself has to be stopped before they see it. No real model is this deep. */
const MAX_DEPTH = 40;

/** A quoted value is cut off after this many characters, so that a long list does not bury the rule. */
const MAX_QUOTE_LENGTH = 60;

/** A checked copy of `input`. `root` is what the message calls the input, such as "model". */
export function check<Data>(schema: z.ZodType<Data>, input: unknown, root: string): Data {
  if (isTooDeep(input, 0)) throw new Refusal(`${root} is nested past the limit of ${MAX_DEPTH} levels`);
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also shows up as a missing one; the misspelling is the cause.
  const issue = closestBranch(issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0]);
  if (issue.code === "unrecognized_keys") {
    throw new Refusal(`${place(root, issue.path)} has an unknown key ${quote(issue.keys[0])}. ${issue.message}`);
  }
  throw broken(place(root, issue.path), valueAt(input, issue.path), issue.message);
}

/** The refusal for a `value` at `where` that is not what `rule` asks for. */
export function broken(where: string, value: unknown, rule: string): Refusal {
  return new Refusal(`${where} is ${value === undefined ? "missing" : quote(value)}, but must be ${rule}`);
}

function isTooDeep(value: unknown, depth: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (depth > MAX_DEPTH) return true;
  const inner: unknown[] = Array.isArray(value) ? value : Object.values(value);
  for (let i = 0; i < inner.length; i++)
    if (typeof inner[i] === "object" && isTooDeep(inner[i], depth + 1)) return true;
  return false;
}

/** In "a number or a list of numbers", a bad entry of a list is reported at that entry. */
function closestBranch(issue: Issue): Issue {
  if (issue.code !== "invalid_union") return issue;
  const inner = issue.errors.flat().find(({ path }) => path.length > 0);
  return inner ? closestBranch({ ...inner, path: [...issue.path, ...inner.path] }) : issue;
}

/** Options and requests are written as their keys alone, as in `reserve[2]` or `model.claim`. */
function place(root: string, path: Path): string {
  const keys = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`)).join("");
  return keys && (root === "the request" || root === "options") ? keys.slice(1) : root + keys;
}

function valueAt(input: unknown, path: Path): unknown {
  return path.reduce((value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], input);
}

function quote(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  const plain = (_: string, inner: unknown): unknown => (typeof inner === "bigint" ? `${inner}n` : inner);
  const text = typeof value === "number" ? String(value) : (JSON.stringify(value, plain) ?? String(value));
  return text.length > MAX_QUOTE_LENGTH ? `${text.slice(0, MAX_QUOTE_LENGTH)}…` : text;
}
