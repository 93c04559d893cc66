/** Declarations of what every Node that ruinlab runs on has, but tslab's compiler is too old to know. */

const TYPED_ARRAYS = ["Int8", "Uint8", "Uint8Clamped", "Int16", "Uint16", "Int32", "Uint32", "Float32", "Float64"];

const copyingMethods = (list: string, entry: string): string => `
  /** A copy in reverse order. */
  toReversed(): ${list};
  /** A sorted copy. \`compare\` is negative if \`a\` comes first. Without it, a plain list is sorted as text. */
  toSorted(compare?: (a: ${entry}, b: ${entry}) => number): ${list};
  /** A copy with one entry replaced. A negative index counts from the end. */
  with(index: number, value: ${entry}): ${list};`;

const arrayMethods = `${copyingMethods("T[]", "T")}
  /** A copy in which \`items\` take the place of \`count\` entries from \`start\` on. */
  toSpliced(start: number, count?: number, ...items: T[]): T[];`;

const typedArray = (name: string, entry: string): string =>
  `interface ${name}Array {${copyingMethods(`${name}Array`, entry)}\n}`;

export const GLOBAL_DECLARATIONS = `
interface Array<T> {${arrayMethods}\n}
interface ReadonlyArray<T> {${arrayMethods}\n}
${TYPED_ARRAYS.map((name) => typedArray(name, "number")).join("\n")}
${["BigInt64", "BigUint64"].map((name) => typedArray(name, "bigint")).join("\n")}
interface ImportCallOptions {
  with?: Record<string, string>;
}
interface ImportMeta {
  /** The folder of this file. For a cell, it is the notebook's folder. */
  dirname: string;
  /** The path of this file. */
  filename: string;
}
`;
