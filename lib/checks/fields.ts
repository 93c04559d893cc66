/** Building blocks for schemas. Each carries its rule as words that follow "but must be". */
import { distance } from "fastest-levenshtein";
import { z } from "zod";

/** The most values in one list: the atoms of a distribution, or an empirical sample. */
export const MAX_VALUES = 1_000_000;

/** Weights typed to ten digits are accepted, and rescaled to sum to 1. */
const SUM_TOLERANCE = 1e-9;

/** A word this short begins too many names to be taken for an abbreviation. */
const MAX_AMBIGUOUS_PREFIX = 2;

/** The most letters in an ending such as "s" or "es". */
const MAX_ENDING = 2;

export function between(min: number, max: number, rule = `a number from ${min} to ${max}`): z.ZodNumber {
  return z.number(rule).min(min, rule).max(max, rule);
}

export function inside(low: number, high: number): z.ZodNumber {
  const rule = `a number above ${low} and below ${high}`;
  return z.number(rule).gt(low, rule).lt(high, rule);
}

export const probability: z.ZodNumber = between(0, 1, "a probability, from 0 to 1");

/** Sizes, rates and times stay within these bounds, so that their products and cubes fit in a double. */
export const magnitude: z.ZodNumber = between(1e-100, 1e100, "a positive number, from 1e-100 to 1e100");
export const amount: z.ZodNumber = between(0, 1e100, "a number, 0 or more, up to 1e100");
export const shapeField: z.ZodNumber = between(0.001, 1e8, "a positive number, from 0.001 to the limit of 1e8");

export function wholeNumber(min: number, max: number): z.ZodNumber {
  const rule = `a whole number from ${min} to ${max.toLocaleString("en")}`;
  return z.int(rule).min(min, rule).max(max, rule);
}

export const seedField: z.ZodOptional<z.ZodInt> = z.int("a whole number").optional();

/** Holds a refinement back until everything that it relies on has passed. */
export const WHEN_SOUND = { when: ({ issues }: { issues: readonly unknown[] }): boolean => issues.length === 0 };

export function listRule(max: number): string {
  return `a list of 1 to ${max.toLocaleString("en")} entries`;
}

export function list<Item>(item: z.ZodType<Item>, max = MAX_VALUES): z.ZodType<Item[]> {
  const rule = listRule(max);
  return z.array(item, rule).min(1, rule).max(max, rule);
}

export const weights: z.ZodType<number[]> = list(probability).superRefine((values, context) => {
  const total = values.reduce((sum, value) => sum + value, 0);
  if (values.length > 0 && Math.abs(total - 1) > SUM_TOLERANCE) {
    context.addIssue({ code: "custom", message: `a list that sums to 1 (it sums to ${+total.toPrecision(12)})` });
  }
});

/** A refinement for an object whose list `key` has one entry for each entry of its list `other`. */
export function sameLength<Key extends string>(key: Key, other: Key) {
  return (data: Record<Key, readonly unknown[]>, context: z.RefinementCtx): void => {
    if (data[key].length !== data[other].length) {
      const message = `a list as long as ${other}, which has ${data[other].length}`;
      context.addIssue({ code: "custom", path: [key], message });
    }
  };
}

/** The name that is the fewest edits away from `word`. */
export function nearest(word: string, names: readonly string[]): string {
  const cost = (name: string): number => {
    const a = word.toLowerCase();
    const b = name.toLowerCase();
    // Negative costs rank first: a name that starts with the word, and before it one that only adds an ending.
    if (a.length > MAX_AMBIGUOUS_PREFIX && b.startsWith(a)) return b.length - a.length <= MAX_ENDING ? -2 : -1;
    return distance(a, b) / Math.max(a.length, b.length);
  };
  return names.reduce((best, name) => (cost(name) < cost(best) ? name : best));
}

/** An object with these keys and no others. `hints` say what to do about keys that users are likely to misplace. */
export function record<Shape extends z.ZodRawShape>(
  shape: Shape,
  hints: Record<string, string> = {},
): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return `an object with the keys ${keys.join(", ")}`;
      const [key] = issue.keys;
      const advice = Object.hasOwn(hints, key) ? hints[key] : `The nearest is "${nearest(key, keys)}"`;
      return `${advice}; the valid keys are ${keys.join(", ")}`;
    },
  });
}

/** The rule for a value that is one of `names`, with a suggestion when `given` is some other word. */
function choiceRule(names: readonly string[], given: unknown): string {
  const rule = `one of ${names.map((name) => `"${name}"`).join(", ")}`;
  return typeof given === "string" && names.length > 1 ? `${rule} (the nearest is "${nearest(given, names)}")` : rule;
}

export function choice<const Name extends string>(names: readonly Name[]): z.ZodType<Name> {
  return z.enum(names, { error: (issue) => choiceRule(names, issue.input) });
}

/** One of several records, told apart by the key `tag`. `schemas` is indexed by the value of that key. */
export function oneOf<Data>(tag: string, schemas: Record<string, z.ZodType>): z.ZodType<Data> {
  const names = Object.keys(schemas);
  const options = Object.values(schemas) as unknown as [z.ZodObject, ...z.ZodObject[]];
  const error = ({ input }: { input?: unknown }): string =>
    isRecord(input) ? choiceRule(names, input[tag]) : `an object whose "${tag}" is ${choiceRule(names, undefined)}`;
  return z.discriminatedUnion(tag, options, { error }) as z.ZodType<Data>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
