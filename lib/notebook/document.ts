/** The notebook document (nbformat 4), which reading, running and rendering all share. */
import type { INotebookContent } from "@jupyterlab/nbformat";
import { z } from "zod";
import { check } from "../checks/check.js";
import { choice } from "../checks/fields.js";
import { messageOf, Refusal } from "../checks/refusal.js";
import { KERNEL_NAME, type Labels } from "../display/output.js";
import { parseJson, readText } from "../files/read.js";

export { hasTag } from "./tags.js";

export const KERNELSPEC = { name: KERNEL_NAME, display_name: "TypeScript (ruinlab)", language: "typescript" };

export type MimeBundle = Record<string, unknown>;

export type CellOutput =
  | { output_type: "stream"; name: "stdout" | "stderr"; text: string }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] }
  | { output_type: "display_data" | "execute_result"; data: MimeBundle; metadata: { ruinlab?: Labels } };

interface BaseCell {
  id: string;
  source: string;
  metadata: Record<string, unknown>;
}

export interface CodeCell extends BaseCell {
  cell_type: "code";
  outputs: CellOutput[];
  execution_count: number | null;
}

export interface TextCell extends BaseCell {
  cell_type: "markdown" | "raw";
  attachments?: Record<string, MimeBundle>;
}

export interface Notebook {
  metadata: Record<string, unknown>;
  cells: (CodeCell | TextCell)[];
}

export type Access = "read" | "listed" | "written";

/** What a run used besides its cells. */
export interface Usage {
  /** By absolute path. */
  files: Record<string, Access>;
  /** It asked another program or a server, so the same files may not give the same outputs. */
  isOpaque: boolean;
  seeds: number[];
}

const object = z.record(z.string(), z.unknown(), "an object");
const schema = z.object(
  {
    nbformat: z.literal(4, "4. Open the notebook in Jupyter and save it again"),
    metadata: object.default({}),
    cells: z.array(
      z.object(
        {
          cell_type: choice(["code", "markdown", "raw"]),
          source: z.union([z.string(), z.array(z.string("a text"))], "a text or a list of lines"),
          id: z.unknown().optional(),
          metadata: object.default({}),
          attachments: z.record(z.string(), object, "an object").nullish(),
        },
        "a cell",
      ),
      "a list of cells",
    ),
  },
  "an object with cells",
);

/** The notebook in `file`, without any outputs that it stores. */
export async function readNotebook(file: string): Promise<Notebook> {
  return parseNotebook(await readText(file), file);
}

export function parseNotebook(text: string, file: string): Notebook {
  if (text.trim() === "") throw new Refusal(`${file} is empty. Add a cell and save it, or start one with ruinlab new`);
  const json = parseJson(text, file);
  let stored: z.infer<typeof schema>;
  try {
    stored = check(schema, json, "notebook");
  } catch (error) {
    throw new Refusal(`${file}: ${messageOf(error)}`);
  }
  const ids = new Set<string>();
  const cells = stored.cells.map(({ cell_type, source, metadata, attachments, id: given }, i): Notebook["cells"][0] => {
    // Notebooks before format 4.5 have no ids, and copying cells by hand repeats them.
    let id = typeof given === "string" && /^[\w-]{1,64}$/.test(given) && !ids.has(given) ? given : `cell-${i + 1}`;
    while (ids.has(id)) id += "-";
    ids.add(id);
    const shared = { id, metadata, source: [source].flat().join("").replace(/\r\n?/g, "\n") };
    return cell_type === "code"
      ? { cell_type, execution_count: null, ...shared, outputs: [] }
      : { cell_type, ...shared, attachments: attachments ?? undefined };
  });
  return { metadata: stored.metadata, cells };
}

/** A notebook with no outputs yet. */
export function notebookOf(cells: { markdown?: string; code?: string; tags?: string[] }[]): Notebook {
  return {
    metadata: {},
    cells: cells.map(({ markdown, code = "", tags }, i) => {
      const shared = { id: `cell-${i + 1}`, metadata: tags ? { tags } : {} };
      return markdown === undefined
        ? { cell_type: "code", execution_count: null, ...shared, source: code, outputs: [] }
        : { cell_type: "markdown", ...shared, source: markdown };
    }),
  };
}

/** The notebook as Jupyter saves one, set to open on our kernel. */
export function notebookJson({ metadata, cells }: Notebook): string {
  const language_info = { name: "typescript", file_extension: ".ts", mimetype: "text/typescript" };
  const content: INotebookContent = {
    cells: cells.map((cell) => ({ ...cell, source: cell.source.match(/[^\n]*\n|[^\n]+/g) ?? [] })) as never,
    metadata: { ...metadata, kernelspec: KERNELSPEC, language_info },
    nbformat: 4,
    nbformat_minor: 5,
  };
  return `${JSON.stringify(content, null, 1)}\n`;
}

/** The CSV text of each table that the notebook shows, by file name. A repeated name gets a number. */
export function tablesOf({ cells }: Notebook): Map<string, string> {
  const tables = new Map<string, string>();
  for (const output of cells.flatMap((cell) => (cell.cell_type === "code" ? cell.outputs : []))) {
    if (!("data" in output) || !output.metadata.ruinlab?.table) continue;
    const stem = output.metadata.ruinlab.table.replace(/[^\p{L}\p{N}-]/gu, "-");
    let name = `${stem}.csv`;
    for (let copy = 2; tables.has(name); copy++) name = `${stem}-${copy}.csv`;
    tables.set(name, String(output.data["text/csv"]));
  }
  return tables;
}
