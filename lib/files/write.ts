/** Writing files so that nobody sees half of one. */
import { createHash, randomUUID } from "node:crypto";
import { mkdir, open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { messageOf, Refusal } from "../checks/refusal.js";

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

/** Refuses if the file exists. */
export async function writeNew(file: string, content: string): Promise<void> {
  try {
    await mkdir(dirname(file), { recursive: true });
    await (await open(file, "wx")).close();
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    const isTaken = code === "EEXIST" && syscall === "open";
    throw new Refusal(
      isTaken
        ? `${file} exists, so it is left alone. Choose another name`
        : `cannot write ${file}: ${messageOf(error)}`,
    );
  }
  await writeAtomically(file, content);
}

export function digest(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
