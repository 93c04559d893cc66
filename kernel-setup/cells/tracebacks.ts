/** Reports errors with the lines that the user wrote. */
import { format, types } from "node:util";
import { plainMessage } from "../../lib/notebook/scope/index.js";
import type { Mistake } from "./checker.js";
import { LINE_BREAK, offsetOf, positionOf } from "./transpile.js";

export interface CellFailure {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** Code that was made from a cell or a module of the user's. */
export interface Script {
  /** Such as "cell [3]" or "models.ts". */
  label: string;
  source: string;
  code: string;
  /** The offset in `source` of one in `code`, or nothing for code that stands for none. */
  sourceOffset(offset: number): number | undefined;
}

/** An offset in a script's source. */
export interface Spot {
  script: Script;
  offset: number;
}

/** Later mistakes often follow from the first ones, so only this many are shown. */
const MAX_MISTAKES = 3;

/** A traceback shows this many of the user's calls, and this many within the package that threw. */
const MAX_OWN_FRAMES = 8;
const MAX_PACKAGE_FRAMES = 3;

/** It shows this many errors in a chain of causes. */
const MAX_CAUSES = 3;

/** Of a longer line, only this many characters around the mistake are quoted. */
const MAX_QUOTED = 120;

/** Frames of Node and of the kernel itself. */
const PLUMBING = /node:|kernel-setup[\\/]|notebook[\\/]scope[\\/]|\(<anonymous>\)|\(index \d+\)|evalmachine/;

export class Tracebacks {
  private readonly scripts: Script[] = [];

  /** Returns the file name under which the script must run. */
  register(script: Script): string {
    return `${script.label.replace(/[()\n]/g, "")} #${this.scripts.push(script)}`;
  }

  /** `statement` is the top-level statement that was running. It is shown if the error's stack does not reach it. */
  ofThrown(thrown: unknown, statement?: Spot): CellFailure {
    const { ename, evalue } = headOf(thrown);
    const frames = (types.isNativeError(thrown) && String(thrown.stack).match(/^ +at .*/gm)) || [];
    const calls = frames.map((frame) => this.callAt(frame));
    const firstOwn = calls.findIndex((call) => call !== undefined);
    // A refusal is about the user's input, so the library's own lines would only distract.
    const inPackages = (ename === "Refusal" ? [] : frames.slice(0, firstOwn < 0 ? undefined : firstOwn))
      .filter((frame) => !PLUMBING.test(frame))
      .slice(0, MAX_PACKAGE_FRAMES);
    const own = calls.filter((call) => call !== undefined);
    const isReached = own.some(({ script, offset }) => script === statement?.script && offset >= statement.offset);
    if (statement && !isReached) own.push({ ...statement, name: "" });

    const quoted = own.map(({ script: { label, source }, offset, name }) => {
      const { line } = positionOf(source, offset);
      return { place: `${label}, line ${line + 1}`, name, text: quote(source, offset, offset)[0] };
    });
    // A recursion, or a callback on the line of its caller, is shown once.
    const distinct = quoted.filter(({ place }, i) => quoted.findIndex((each) => each.place === place) === i);
    const shown = distinct.filter((_, i) => i < MAX_OWN_FRAMES - 1 || i === distinct.length - 1);
    const lines = shown.flatMap(({ place, name, text }) => [`    at ${place}${name && `, in ${name}`}`, `    ${text}`]);
    return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...inPackages, ...lines, ...causesOf(thrown)] };
  }

  private callAt(frame: string): (Spot & { name: string }) | undefined {
    const [, number, line, column] = / #(\d+):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const script = this.scripts[Number(number) - 1];
    const offset = script?.sourceOffset(offsetOf(script.code, Number(line) - 1, Number(column) - 1));
    const name = /^ +at (?:async )?(.*?)(?: \[as .*\])? \(/.exec(frame)?.[1] ?? "";
    return offset === undefined ? undefined : { script, offset, name: name.includes("<") ? "" : plainMessage(name) };
  }
}

export function ofMistakes(mistakes: Mistake[]): CellFailure {
  const shown = mistakes.slice(0, MAX_MISTAKES);
  const more = mistakes.length > shown.length ? [`There are ${mistakes.length} mistakes in all.`] : [];
  const headings = shown.map(({ source, start, file, message }) => {
    const { line, column } = positionOf(source, start);
    return `${file ? `${file} ` : ""}${line + 1}:${column + 1} - ${message}`;
  });
  const lines = shown.flatMap(({ source, start, end }, i) => [
    `CompileError: ${headings[i]}`,
    ...quote(source, start, end).map((line) => `    ${line}`),
  ]);
  return { ename: "CompileError", evalue: [...headings, ...more].join("\n"), traceback: [...lines, ...more] };
}

/** A note on the names that a cell's functions use, and that no cell has declared yet. Each may be a slip. */
export function pendingNote(pending: Mistake[]): string {
  const notes = new Map<string, string>();
  for (const { source, start, end, message } of pending) {
    const name = source.slice(start, end);
    const advice = / Did you mean '[^']*'\?$/.exec(message)?.[0] ?? "";
    const note = `Line ${positionOf(source, start).line + 1} uses '${name}', which no cell has declared yet.${advice}\n`;
    if (!notes.has(name)) notes.set(name, note);
  }
  return [...notes.values()].join("");
}

function headOf(thrown: unknown): { ename: string; evalue: string } {
  return types.isNativeError(thrown) || thrown instanceof Error
    ? { ename: String(thrown.name), evalue: plainMessage(String(thrown.message)) }
    : { ename: "Error", evalue: format("%s", thrown) };
}

function causesOf(thrown: unknown, depth = 0): string[] {
  const cause = types.isNativeError(thrown) ? thrown.cause : undefined;
  if (cause === undefined || depth === MAX_CAUSES) return [];
  const { ename, evalue } = headOf(cause);
  return [`Caused by ${ename}: ${evalue}`, ...causesOf(cause, depth + 1)];
}

/** The numbered line in which `start` lies, and a second one that underlines the text up to `end`. */
function quote(source: string, start: number, end: number): [string, string] {
  const { line, column } = positionOf(source, start);
  const whole = source.split(LINE_BREAK)[line].replaceAll("\t", " ");
  const indent = Math.min(whole.search(/\S|$/), column);
  const from = Math.max(indent, Math.min(column - MAX_QUOTED / 2, whole.length - MAX_QUOTED));
  const opening = `${line + 1} | ${from > indent ? "…" : ""}`;
  const text = whole.slice(from, from + MAX_QUOTED);
  const width = Math.max(1, Math.min(end - start, from + text.length - column));
  return [
    `${opening}${text}${from + MAX_QUOTED < whole.length ? "…" : ""}`,
    " ".repeat(opening.length + column - from) + "^".repeat(width),
  ];
}
