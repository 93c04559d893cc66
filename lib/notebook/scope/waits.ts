/**
 * Keeps interrupted code from going on when what it awaited arrives. JavaScript cannot cancel an async function, so a
 * loop that waits in each round would otherwise print and assign for ever, behind later cells.
 */
import type { AnyNode } from "acorn";
import { ancestorsOf, isFunction, type ParsedCell } from "./analyze.js";
import type { Edit } from "./edits.js";

const LOOP = /^(For|ForIn|ForOf|While|DoWhile)Statement$/;

/** Passes what is awaited in a loop, or at the top level, through the context's `guard` or `guardEach`. */
export function waitEdits({ parents }: ParsedCell, mark: string): Edit[] {
  const isGuarded = (node: AnyNode): boolean => {
    const holder = ancestorsOf(node, parents).find((above) => isFunction(above) || LOOP.test(above.type));
    return !holder || !isFunction(holder);
  };
  const around = (guard: string, start: number, end: number): Edit[] => [
    { start, text: ` ${mark}.${guard}((` },
    { start: end, text: "))" },
  ];
  return Array.from(parents.keys()).flatMap((node) => {
    if (node.type === "ForOfStatement" && node.await) return around("guardEach", node.right.start, node.right.end);
    const isWait = node.type === "AwaitExpression" && isGuarded(node);
    return isWait ? around("guard", node.start + "await".length, node.end) : [];
  });
}

/** Settles as `awaited` does, or never if `signal` is aborted meanwhile. */
export function guard(awaited: unknown, signal: AbortSignal | undefined): unknown {
  if (!signal || signal.aborted) return awaited;
  return Promise.resolve(awaited).then(
    (value) => (signal.aborted ? new Promise(() => {}) : value),
    (error) => (signal.aborted ? new Promise(() => {}) : Promise.reject(error)),
  );
}

/** The same for each step of a `for await`. `signalNow` gives the signal of the cell that is running. */
export async function* guardEach(
  items: AsyncIterable<unknown>,
  signalNow: () => AbortSignal | undefined,
): AsyncGenerator<unknown> {
  let signal = signalNow();
  let wasAborted = signal?.aborted;
  for await (const item of items) {
    if (signal?.aborted && !wasAborted) await new Promise(() => {});
    yield item;
    signal = signalNow();
    wasAborted = signal?.aborted;
  }
}
