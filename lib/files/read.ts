/** Reading users' files, with a plain message for whatever goes wrong. */
import { readFile, stat } from "node:fs/promises";
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { messageOf, Refusal } from "../checks/refusal.js";

/** The largest notebook or request file. It is parsed whole, which takes several times its size in memory. */
export const MAX_BYTES = 200e6;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file, MAX_BYTES));
}

export async function readBytes(file: string, max: number): Promise<Buffer> {
  try {
    if ((await stat(file)).size > max) throw new Error(`it is larger than the limit of ${max / 1e6} MB`);
    return await readFile(file);
  } catch (error) {
    throw new Refusal(
      `cannot read ${file}: ${CAUSES[String((error as NodeJS.ErrnoException).code)] ?? messageOf(error)}`,
    );
  }
}

/** UTF-8, with or without a byte order mark, or UTF-16 with one, as Windows PowerShell writes it. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8").decode(bytes);
}

/** `JSON.parse`, refusing with the line and column of a mistake. */
export function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Refusal(`${file} is not valid JSON: ${firstMistake(text) ?? messageOf(error).replace(/\s+/g, " ")}`);
  }
}

/** The first mistake in the JSON, with its line and column. Node's own message often has no position. */
function firstMistake(text: string): string | undefined {
  const { visit, printParseErrorCode }: typeof Jsonc = createRequire(import.meta.url)("jsonc-parser");
  let mistake: string | undefined;
  const onError: Jsonc.JSONVisitor["onError"] = (code, offset, _, line, column) => {
    const kind = printParseErrorCode(code)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    const cause = text.startsWith("<<<<<<<", offset)
      ? "a merge conflict is left"
      : offset >= text.trimEnd().length
        ? "it ends too soon"
        : kind;
    throw `${cause} at line ${line + 1}, column ${column + 1}`;
  };
  try {
    visit(text, { onError }, { disallowComments: true });
  } catch (thrown) {
    if (typeof thrown === "string") mistake = thrown;
  }
  return mistake;
}
