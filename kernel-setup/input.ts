/** How a cell reads a line from its user. */
import { closeSync, openSync } from "node:fs";
import { devNull } from "node:os";
import { Readable } from "node:stream";
import { runInNewContext } from "node:vm";
import { type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import { Refusal } from "../lib/checks/refusal.js";
import { type DisplayHost, INPUT_HOOK } from "../lib/display/output.js";
import { type InputAnswer, SHARED, type ToSockets } from "./threads.js";

interface Link {
  post(message: ToSockets): void;
  shared: Int32Array;
  answers: MessagePort;
}

/** Lets the library's `input` ask the front end. The main thread sleeps until the answer comes. */
export function provideInput({ post, shared, answers }: Link): void {
  let asked = 0;
  const wait = (): InputAnswer => {
    for (;;) {
      const sent = Atomics.load(shared, SHARED.answers);
      const answer: InputAnswer | undefined = receiveMessageOnPort(answers)?.message;
      if (!answer) Atomics.wait(shared, SHARED.answers, sent);
      // The answer to an earlier question may have come just as that one was interrupted.
      else if (answer.question === asked) return answer;
    }
  };
  (globalThis as DisplayHost)[INPUT_HOOK] = (prompt, password) => {
    post({ kind: "input", question: ++asked, prompt, password });
    const answer: InputAnswer = runInNewContext("wait()", { wait }, { breakOnSigint: true });
    if ("refused" in answer) throw new Refusal(answer.refused);
    return answer.value;
  };
}

/**
 * Nobody writes to a kernel's standard input, so a cell that read it would wait for ever. Call this before any other
 * thread starts, since one could take the descriptor between the closing and the opening.
 */
export function replaceStdin(): void {
  if (process.platform !== "win32") {
    closeSync(0);
    openSync(devNull, "r");
  }
  const refuse = (): never => {
    throw new Refusal('a cell cannot read process.stdin. To ask for a line, use input("Prompt: ") from "ruinlab"');
  };
  // Every way to read a stream starts with one of these.
  const stdin = Object.assign(new Readable(), { fd: 0, read: refuse, resume: refuse });
  stdin.on("newListener", (event) => ["data", "readable", "end"].includes(event) && refuse());
  Object.defineProperty(process, "stdin", { value: stdin, configurable: true, enumerable: true });
}
