/** Numbers and users' words as text for a page. */

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A smaller number is written with an exponent, since its leading zeros would be hard to count. */
export const MIN_PLAIN = 1e-4;

/** From here on a number is written with an exponent, since a double holds few more digits than it would show. */
export const MAX_PLAIN = 1e15;

/** Safe in an element and in a quoted attribute. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** Safe in a Plotly label. Plotly reads a few HTML tags there, and decodes only a few entities. */
export function escapePlotly(text: string): string {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

/** `digits` significant digits, in exponent form below 0.0001. Whole numbers are written in full. */
export function formatNumber(value: number, digits = 6): string {
  if (Math.abs(value) === Infinity) return value > 0 ? "∞" : "-∞";
  if (Number.isSafeInteger(value) || Number.isNaN(value)) return String(value);
  if (Math.abs(value) < MIN_PLAIN || Math.abs(value) >= MAX_PLAIN) return value.toExponential(digits - 1);
  return Math.abs(value) >= 10 ** digits - 0.5 ? value.toFixed(0) : value.toPrecision(digits);
}

/** An answer's error to two digits, rounded up so that it stays cautious. */
export function formatError(error: number): string {
  if (error === 0 || Number.isSafeInteger(error)) return String(error);
  const rounded = Number(error.toExponential(1));
  const step = Number(`1e${Number(error.toExponential(1).split("e")[1]) - 1}`);
  return (rounded >= error ? rounded : rounded + step).toExponential(1);
}

/** The label of a figure's panel, counted from 0: "(a)", "(b)" and so on. */
export function panelLabel(index: number): string {
  return `(${String.fromCharCode("a".charCodeAt(0) + index)})`;
}

/** Safe in Markdown, with maths and raw HTML switched on. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/[\\`*_[\]<>&$#|~!{}]|^[-+=]|(?<=^\d+)[.)]|(?<=:)\//g, (mark) => `&#${mark.codePointAt(0)};`);
}
