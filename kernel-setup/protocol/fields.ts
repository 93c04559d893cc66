/** Reads the fields of a request. One of the wrong type gives an error as the reply. */
import type { KernelRequest } from "../wire.js";
import { Failed } from "./main-thread.js";

export function badField(name: string, rule: string): Failed {
  return new Failed("BadRequest", `the request's ${name} must be ${rule}`);
}

export function textField({ content }: KernelRequest, name: string, fallback?: string): string {
  const value = content[name] ?? fallback;
  if (typeof value !== "string") throw badField(name, "a text");
  return value;
}

export function integerField({ content }: KernelRequest, name: string, fallback: number): number {
  const value = content[name];
  if (value === undefined || value === null) return fallback;
  if (!Number.isInteger(value)) throw badField(name, "a whole number");
  return value as number;
}

/** The request's code and its cursor. Jupyter counts code points, and JavaScript counts UTF-16 units. */
export function placeOf(request: KernelRequest): { code: string; offset: number } {
  const code = textField(request, "code");
  const cursor = Math.max(0, integerField(request, "cursor_pos", Infinity));
  return { code, offset: Array.from(code).slice(0, cursor).join("").length };
}

/** The number of code points before `offset`. */
export function cursorAt(code: string, offset: number): number {
  return Array.from(code.slice(0, offset)).length;
}
