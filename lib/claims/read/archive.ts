/** The XML parts of a zip archive. Its unpacked size is held to the limit, whatever size it declares. */
import { Parser } from "saxen";
import yauzl from "yauzl";
import { Refusal } from "../../checks/refusal.js";
import { MAX_UNPACKED_BYTES } from "./rows.js";

/** The pieces of each part, by its path in lower case. */
export type Archive = Map<string, Buffer[]>;

export async function unpack(bytes: Buffer): Promise<Archive> {
  const zip = await yauzl.fromBufferPromise(bytes, { validateEntrySizes: true });
  const entries: yauzl.Entry[] = [];
  let declared = 0;
  for await (const entry of zip.eachEntry()) {
    declared += entry.uncompressedSize;
    if (declared > MAX_UNPACKED_BYTES)
      throw new Refusal(`it unpacks past the limit of ${MAX_UNPACKED_BYTES / 1e6} MB. Save the claims alone, as CSV`);
    if (/\.(xml|rels)$/i.test(entry.fileName)) entries.push(entry);
  }
  const archive: Archive = new Map();
  // A stream fails as soon as it passes the size that its entry declares.
  for (const entry of entries)
    archive.set(entry.fileName.toLowerCase(), await (await zip.openReadStreamPromise(entry)).toArray());
  return archive;
}

/** Names come without their namespace prefix. */
export interface XmlListener {
  open?(name: string, attributes: () => Record<string, string>): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** A part that is missing reads as empty. */
export function readXml(archive: Archive, path: string, { open, close, text }: XmlListener): void {
  const local = (tag: string): string => tag.slice(tag.indexOf(":") + 1);
  const parser = new Parser()
    .on("openTag", (tag, attributes, decode) =>
      open?.(local(tag), () => {
        const all = attributes();
        for (const key in all) all[key] = decode(all[key]);
        return all;
      }),
    )
    .on("closeTag", (tag) => close?.(local(tag)))
    .on("text", (raw, decode) => text?.(decode(raw)))
    .on("cdata", (raw) => text?.(raw))
    .on("error", () => {
      throw new Refusal(`the workbook is damaged: its part ${path} is not sound XML`);
    });
  const decoder = new TextDecoder();
  const pieces = archive.get(path.toLowerCase());
  for (const piece of pieces ?? []) parser.write(decoder.decode(piece, { stream: true }));
  if (pieces) parser.end();
}
