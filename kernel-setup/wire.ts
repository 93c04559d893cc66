/** Jupyter's wire format: a delimiter, a signature, and four JSON frames. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

const DELIMITER = "<IDS|MSG>";

/** The signature, the header, the parent's header, the metadata and the content. Binary buffers may follow. */
const SIGNED_FRAMES = 5;

export interface Received {
  type: string;
  /** The id of the request that caused it. */
  parent: string;
  content: Record<string, unknown>;
}

export function encode(key: string, type: string, content: object): { id: string; frames: string[] } {
  const id = randomUUID();
  const header = { msg_id: id, msg_type: type, session: "build", username: "", date: new Date(), version: "5.3" };
  const body = [header, {}, {}, content].map((part) => JSON.stringify(part));
  return { id, frames: [DELIMITER, sign(key, body), ...body] };
}

/** The message, or nothing if it is not signed with `key`. */
export function decode(key: string, frames: Buffer[]): Received | undefined {
  const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
  const [signature, ...body] = frames.slice(start + 1, start + 1 + SIGNED_FRAMES);
  const expected = Buffer.from(sign(key, body));
  if (start < 0 || signature?.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  const [header, parent, , content] = body.map((frame) => JSON.parse(frame.toString()));
  return { type: header.msg_type, parent: parent.msg_id, content };
}

function sign(key: string, body: (string | Buffer)[]): string {
  return body.reduce((hash, frame) => hash.update(frame), createHmac("sha256", key)).digest("hex");
}
