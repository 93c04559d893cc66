/** Answers as text. */
import { isRecord } from "../checks/fields.js";
import type { Answer } from "../quantities/answer.js";
import { formatError, formatNumber } from "./text.js";

/** The digits shown of an answer whose error allows them. */
export const ANSWER_DIGITS = 10;

export function isAnswer(value: unknown): value is Answer<number | number[]> {
  return isRecord(value) && "value" in value && ["exact", "asymptotic", "simulation"].includes(String(value.method));
}

/** Such as "0.01481640559 ± 5.4e-16 (exact)". The error is that of the value before it is rounded for show. */
export function answerLine({ value, error, method }: Answer): string {
  const known = error && value ? Math.floor(Math.log10(Math.abs(value) / error)) + 2 : ANSWER_DIGITS;
  const digits = Math.min(Math.max(known, 2), ANSWER_DIGITS);
  return `${formatNumber(value, digits)}${error ? ` ± ${formatError(error)}` : ""} (${method})`;
}

/** The points of a curve, or the one point of a single answer. */
export function pointsOf({ value, error, method }: Answer<number | number[]>): Answer[] {
  const errors = [error].flat();
  return [value].flat().map((each, i) => ({ value: each, error: errors[i], method }));
}

export function warningLines(answers: readonly Answer<number | number[]>[]): string[] {
  return [...new Set(answers.flatMap(({ warnings = [] }) => warnings))].map((warning) => `Warning: ${warning}.`);
}
