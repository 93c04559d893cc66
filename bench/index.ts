/** Runs the benchmarks, or the groups named as arguments, and prints the table that docs/benchmarks.md holds. */
import { cpus } from "node:os";
import { benchActuar } from "./actuar.js";
import { benchAllocation } from "./allocation.js";
import { benchClaims } from "./claims.js";
import { benchBuild, benchStart } from "./commands.js";
import { benchDependent } from "./dependent.js";
import { benchDiscrete } from "./discrete.js";
import { benchGrid } from "./grid.js";
import { benchPage } from "./page.js";
import { benchScope } from "./scope.js";
import { benchSimulation } from "./simulation.js";
import { benchSpacings } from "./spacings.js";

const groups: Record<string, () => void | Promise<void>> = {
  discrete: benchDiscrete,
  actuar: benchActuar,
  grid: benchGrid,
  dependent: benchDependent,
  simulation: benchSimulation,
  allocation: benchAllocation,
  spacings: benchSpacings,
  claims: benchClaims,
  scope: benchScope,
  start: benchStart,
  build: benchBuild,
  page: benchPage,
};

const asked = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(groups);
const unknown = asked.find((name) => !Object.hasOwn(groups, name));
if (unknown) {
  console.error(`There is no group "${unknown}". The groups are ${Object.keys(groups).join(", ")}.`);
  process.exit(2);
}
console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}\n`);
console.log("| Comparison | Measured | Ratio | Target |\n| --- | --- | --- | --- |");
for (const name of asked) await groups[name]();
