/** Jupyter's wire format: routing frames, a delimiter, a signature, and four JSON frames. */
import { createHmac, randomUUID, timingSafeEqual } from "node:crypto";

export const PROTOCOL_VERSION = "5.4";

const DELIMITER = Buffer.from("<IDS|MSG>");

/** The header, the parent's header, the metadata and the content. Binary buffers may follow, and are not signed. */
const SIGNED_FRAMES = 4;

/** Every message of this process carries it. A client sees from a new one that the kernel has restarted. */
const SESSION = randomUUID();

export interface Received {
  type: string;
  /** The id of the request that caused it. */
  parent: string;
  content: Record<string, unknown>;
}

/** A message with all that a reply to it needs. */
export interface KernelRequest extends Received {
  /** Its header as JSON, which everything that it causes carries as the parent's. */
  header: string;
  /** The frames that lead a reply back to the sender. */
  route: Buffer[];
}

export interface EncodeOptions {
  /** The header of the request that causes the message, as JSON. */
  parent?: string;
  /** The hash function of the signature. */
  hash?: string;
}

/** `content` may be JSON already. */
export function encode(
  key: string,
  type: string,
  content: object | string,
  { parent = "{}", hash }: EncodeOptions = {},
): { id: string; frames: (string | Buffer)[] } {
  const id = randomUUID();
  const header = {
    msg_id: id,
    msg_type: type,
    session: SESSION,
    username: "ruinlab",
    date: new Date(),
    version: PROTOCOL_VERSION,
  };
  const body = [JSON.stringify(header), parent, "{}", typeof content === "string" ? content : JSON.stringify(content)];
  return { id, frames: [DELIMITER, sign(key, body, hash), ...body] };
}

/** The message, or nothing if it is not well formed and signed with `key`. */
export function decode(key: string, frames: Buffer[], hash?: string): KernelRequest | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signature, ...body] = frames.slice(start + 1, start + 2 + SIGNED_FRAMES);
  if (start < 0 || body.length < SIGNED_FRAMES) return undefined;
  const expected = Buffer.from(sign(key, body, hash));
  if (signature.length !== expected.length || !timingSafeEqual(signature, expected)) return undefined;
  try {
    const [header, parent, , content] = body.map((frame) => JSON.parse(frame.toString()));
    if (typeof header.msg_type !== "string") return undefined;
    return {
      type: header.msg_type,
      parent: parent?.msg_id,
      content: typeof content === "object" && content ? content : {},
      header: body[0].toString(),
      route: frames.slice(0, start),
    };
  } catch {
    return undefined;
  }
}

function sign(key: string, body: (string | Buffer)[], hash = "sha256"): string {
  return body.reduce((hmac, frame) => hmac.update(frame), createHmac(hash, key)).digest("hex");
}
