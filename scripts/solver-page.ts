/** The manual's page of what serves what, from the table of quantities and the table of solvers. */
import { FORM_TITLES } from "../lib/models/forms/index.js";
import { QUANTITIES } from "../lib/quantities/table.js";
import type { Method } from "../lib/solvers/method.js";
import { solversFor } from "../lib/solvers/pick.js";
import type { Solver } from "../lib/solvers/solver.js";
import { SOLVERS } from "../lib/solvers/table.js";

const METHOD_TITLES: Record<Method, string> = { exact: "Exact", asymptotic: "Asymptotic", simulation: "Simulation" };
const METHODS = Object.keys(METHOD_TITLES) as Method[];

const code = (name: string): string => `\`${name}\``;

function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

function byQuantity(): string {
  return table(
    ["`quantity`", ...Object.values(METHOD_TITLES)],
    QUANTITIES.map(({ name }) => [
      code(name),
      ...METHODS.map((method) =>
        solversFor(name, method)
          .filter((solver) => solver.method === method)
          .map((solver) => code(solver.name))
          .join(", "),
      ),
    ]),
  );
}

function byMethod(method: Method): string {
  const hasError = method !== "asymptotic";
  const row = ({ name, form, horizon, assumes, algorithm, accuracy }: Solver): string[] => [
    code(name),
    FORM_TITLES[form],
    horizon,
    assumes,
    algorithm,
    ...(hasError ? [accuracy.replace(/^tolerance$/, code)] : []),
  ];
  return table(
    ["`solver`", "Form", "Horizon", "It also needs", "Method", ...(hasError ? ["Relative error"] : [])],
    SOLVERS.filter((solver) => solver.method === method).map(row),
  );
}

const TABLES: Record<string, () => string> = {
  quantities: byQuantity,
  ...Object.fromEntries(METHODS.map((method) => [method, () => byMethod(method)])),
};

/** `page`, with the table under each of its `<!-- generated: NAME -->` lines written anew. */
export function withSolverTables(page: string): string {
  return page.replace(
    /^(<!-- generated: (\w+) -->\n)\n(?:\|.*\n)*/gm,
    (_, marker: string, name: string) => `${marker}\n${TABLES[name]()}\n`,
  );
}
