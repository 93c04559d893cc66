/** The connection file, in which Jupyter tells a kernel where to listen and how to sign. */
import { getHashes } from "node:crypto";
import { readFileSync } from "node:fs";
import { messageOf, Refusal } from "../lib/checks/refusal.js";

export type Channel = "shell" | "control" | "stdin" | "iopub" | "hb";

export interface Connection {
  ip: string;
  key: string;
  /** The hash function of the signatures. */
  hash: string;
  /** Where a port is missing or 0, the kernel picks a free one. */
  ports: Partial<Record<`${Channel}_port`, number>>;
}

/** The address of each socket. */
export type Ports = Record<Channel, string>;

/** A kernel runs whatever it is sent, so it listens only on this machine, and only for signed messages. */
export function readConnection(file: string | undefined): Connection {
  if (!file) throw new Refusal("the kernel needs a connection file. Jupyter gives it one");
  const { transport, ip, key, signature_scheme, ...ports } = readJson(file);
  if (transport !== "tcp" || !/^127(\.\d+){3}$/.test(String(ip)) || !key) {
    const given = `${transport}://${ip} ${key ? "with" : "without"} a key`;
    throw new Refusal(`the connection file asks for ${given}, but must give TCP on 127.0.0.1 and a signing key`);
  }
  const hash = String(signature_scheme || "hmac-sha256").replace(/^hmac-/, "");
  if (!getHashes().includes(hash))
    throw new Refusal(`the connection file asks for ${signature_scheme}, which Node lacks. Use hmac-sha256`);
  return { ip: String(ip), key: String(key), hash, ports };
}

function readJson(file: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(readFileSync(file, "utf8")) };
  } catch (error) {
    // The message of a syntax error quotes the text, which holds the key.
    const reason = error instanceof SyntaxError ? "it is not JSON" : messageOf(error);
    throw new Refusal(`cannot read the connection file ${file}: ${reason}`);
  }
}
