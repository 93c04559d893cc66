/** Reading users' files, with a plain message for whatever goes wrong. */
import { readFile, stat } from "node:fs/promises";
import { messageOf, Refusal } from "../checks/refusal.js";

/** The largest notebook or request file. */
export const MOST_BYTES = 200e6;

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file, MOST_BYTES));
}

export async function readBytes(file: string, most: number): Promise<Buffer> {
  try {
    if ((await stat(file)).size > most) throw new Error(`it is larger than the limit of ${most / 1e6} MB`);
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
    const message = messageOf(error).replace(/(?: in JSON)? at position (\d+).*/, (_, position) => {
      const lines = text.slice(0, Number(position)).split("\n");
      return ` at line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
    });
    throw new Refusal(`${file} is not valid JSON: ${message.replace(/\s+/g, " ")}`);
  }
}
