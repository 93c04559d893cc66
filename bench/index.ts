/** Runs the benchmarks, and prints the table that docs/benchmarks.md holds. */
import { cpus } from "node:os";
import { benchDiscrete } from "./discrete.js";

console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0]?.model}\n`);
console.log("| Comparison | Measured | Ratio | Target |\n| --- | --- | --- | --- |");
benchDiscrete();
