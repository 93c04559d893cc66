/** A table as LaTeX that pdfLaTeX sets with no package. */
import type { Table } from "./table.js";
import { cellText, notesWithPrintedColumns, rowsOf, withPrintedColumns } from "./table-formats.js";

const GREEK =
  "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau upsilon varphi chi psi omega";
const maths = (marks: string, commands: string): [string, string][] =>
  commands.split(" ").map((command, i) => [[...marks][i], command === "o" ? "$o$" : `$\\${command}$`]);
const scripts = (marks: string, operator: string): [string, string][] =>
  [...marks].map((mark, i) => [mark, `$${operator}{${"0123456789+-"[i]}}$`]);

const SPELLINGS = new Map<string, string>([
  ...[..."&%$#_{}"].map((mark): [string, string] => [mark, `\\${mark}`]),
  ...Object.entries({
    "\\": "\\textbackslash{}",
    "~": "\\textasciitilde{}",
    "^": "\\textasciicircum{}",
    "[": "{[}",
    "*": "{*}",
  }),
  ...Object.entries({ "<": "$<$", ">": "$>$", "|": "$|$", "−": "$-$", "′": "$'$", '"': "''" }),
  ...maths("αβγδεζηθικλμνξοπρςστυφχψω", GREEK),
  ...maths("ΓΔΘΛΞΠΣΦΨΩ", "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"),
  ...maths("∞≤≥≈≠→∨∧⌊⌋√", "infty le ge approx ne to vee wedge lfloor rfloor surd"),
  ...scripts("₀₁₂₃₄₅₆₇₈₉₊₋", "_"),
  ...scripts("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "^"),
]);

export function latexText(text: string): string {
  const power = /^(-?[\d.]+)e([-+]?\d+)$/i.exec(text);
  if (power) return `$${power[1]} \\times 10^{${Number(power[2])}}$`;
  if (/^-[\d.]+$/.test(text)) return `$${text}$`;
  return Array.from(text.replace(/[\s\p{Cc}]+/gu, " "), (mark) => SPELLINGS.get(mark) ?? mark).join("");
}

export function toLatex(table: Table): string {
  const { title, columns, verdict } = table;
  const all = withPrintedColumns(columns);
  const line = (cells: string[]): string => `    ${cells.map(latexText).join(" & ")} \\\\`;
  const remarks = [...notesWithPrintedColumns(table), ...(verdict ? [verdict.text] : [])].join(" ");
  return [
    "\\begin{table}[htbp]",
    "  \\centering",
    // LaTeX numbers the table itself.
    ...(title ? [`  \\caption{${latexText(title.replace(/^Table [\d.]+\. /, ""))}}`] : []),
    `  \\begin{tabular}{${all.map(({ values }) => (values.some((cell) => typeof cell === "number") ? "r" : "l")).join("")}}`,
    "    \\hline",
    line(all.map(({ name }) => name)),
    "    \\hline",
    ...rowsOf(all.map((column) => column.values.map((cell) => cellText(cell, column)))).map(line),
    "    \\hline",
    "  \\end{tabular}",
    ...(remarks ? [`  \\par\\smallskip{\\footnotesize ${latexText(remarks)}}`] : []),
    "\\end{table}\n",
  ].join("\n");
}
