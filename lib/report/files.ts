/** Reading users' text files, and writing files so that nobody sees half of one. */
import { randomUUID } from "node:crypto";
import { mkdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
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
  try {
    if ((await stat(file)).size > MOST_BYTES) throw new Error(`it is larger than the limit of ${MOST_BYTES / 1e6} MB`);
    return decodeText(await readFile(file));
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

export async function writeAtomically(file: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(file), { recursive: true });
  const draft = join(dirname(file), `.${randomUUID()}.tmp`);
  try {
    await writeFile(draft, content, { flag: "wx" });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
