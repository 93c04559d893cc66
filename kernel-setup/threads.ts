/**
 * What the kernel's two threads say to each other. Cells run on the main thread. The sockets are on a worker thread, in
 * protocol/, so that the kernel answers and sends output while a cell is busy.
 */
import type { MessagePort } from "node:worker_threads";
import type { Connection, Ports } from "./connection.js";

/** What the socket thread starts with. */
export interface Setup {
  connection: Connection;
  /** Whether `ruinlab build` started the kernel. */
  isBuild: boolean;
  /** Words of memory that both threads see, at the places in `SHARED`. */
  shared: Int32Array;
  /** Carries each `InputAnswer`, which the main thread reads without its event loop. */
  answers: MessagePort;
}

export const SHARED = {
  /** 1 from an interrupt until the main thread's event loop has seen it. */
  isInterrupting: 0,
  /** 1 once the socket thread has told V8 to terminate the running code. */
  isTerminating: 1,
  /** How many outputs are on their way to the socket thread. */
  backlog: 2,
  /** How many answers to `input` have been sent. */
  answers: 3,
  /** 1 once the sockets are closed. */
  isClosed: 4,
} as const;

/** The main thread leaves a function under this global key, which the socket thread calls in the midst of a loop. */
export const TERMINATION_HOOK = "ruinlab.terminate";

export type StreamName = "stdout" | "stderr";

export type InputAnswer = { question: number } & ({ value: string } | { refused: string });

export type ToCells =
  { kind: "job"; id: number; name: string; given: unknown } | { kind: "interrupt" } | { kind: "exit" };

export type ToSockets =
  | { kind: "done"; id: number; result?: unknown; fault?: string }
  | { kind: "stream"; name: StreamName; text: string }
  | { kind: "publish"; type: string; json: string }
  | { kind: "input"; question: number; prompt: string; password: boolean }
  | { kind: "terminate" }
  | { kind: "interrupted" }
  | { kind: "close" };

/** The socket thread's first message. */
export type Started = { kind: "listening"; ports: Ports };
