/** What a hot loop pays for using a notebook's top-level variables. */
import { Scope } from "../lib/notebook/scope/index.js";
import { ms, report, times } from "./measure.js";

const DECLARATIONS =
  "const steps = 1e7, premium = 1.2; let surplus = 0; function claim(i) { return Math.sqrt(i & 7); }";
const LOOP = "for (let i = 0; i < steps; i++) surplus += premium - claim(i); return surplus;";

export async function benchScope(): Promise<void> {
  const scope = new Scope({ import: (name) => import(name) });
  const run = async (cell: string): Promise<() => unknown> =>
    (await scope.run(scope.compile(cell))).value as () => unknown;
  await run(DECLARATIONS);
  const [shared, local] = times(await run(`() => { ${LOOP} }`), await run(`() => { ${DECLARATIONS} ${LOOP} }`));
  report({
    what: "A hot loop over an earlier cell's variables against local ones",
    figures: `${ms(shared)} / ${ms(local)}`,
    ratio: shared / local,
  });
}
