/** Answers as text. */
import { isRecord } from "../checks/fields.js";
import type { Answer } from "../quantities/answer.js";
import { formatError, formatNumber } from "./text.js";

/** An answer is shown to this many digits if its error allows. Later digits may differ between processors. */
export const ANSWER_DIGITS = 10;

/** A value is shown down to the digit after the first uncertain one, so it has this many digits if none is certain. */
const UNCERTAIN_DIGITS = 2;

export function isAnswer(value: unknown): value is Answer<number | number[]> {
  return isRecord(value) && "value" in value && ["exact", "asymptotic", "simulation"].includes(String(value.method));
}

/** How many significant digits of a value are worth showing. */
export function digitsOf({ value, standardError, error = standardError }: Answer): number {
  const known = error && value ? Math.floor(Math.log10(Math.abs(value) / error)) + UNCERTAIN_DIGITS : ANSWER_DIGITS;
  return Math.min(Math.max(known, UNCERTAIN_DIGITS), ANSWER_DIGITS);
}

/** Such as "0.01481640559 ± 5.4e-16 (exact)". The error is that of the value before it is rounded for show. */
export function answerLine(answer: Answer): string {
  const { value, standardError, error = standardError, method, estimator, paths, upperBound } = answer;
  const digits = digitsOf(answer);
  const how = paths ? `simulation, one standard error, ${estimator}, ${paths.toLocaleString("en")} paths` : method;
  const bound = upperBound ? `, at most ${formatError(upperBound)}` : "";
  return `${formatNumber(value, digits)}${error ? ` ± ${formatError(error)}` : ""}${bound} (${how})`;
}

/** The points of a curve, or the one point of a single answer. */
export function pointsOf(answer: Answer<number | number[]>): Answer[] {
  const { value, error, standardError, upperBound, reserve: _, count: __, ...rest } = answer;
  const [errors, standardErrors, bounds] = [error, standardError, upperBound].map((each) => [each].flat());
  return [value].flat().map((each, i) => ({
    ...rest,
    value: each,
    error: errors[i],
    standardError: standardErrors[i],
    upperBound: bounds[i],
  }));
}

export function warningLines(answers: readonly Answer<number | number[]>[]): string[] {
  return [...new Set(answers.flatMap(({ warnings = [] }) => warnings))].map((warning) => `Warning: ${warning}.`);
}
