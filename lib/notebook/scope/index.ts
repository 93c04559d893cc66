/**
 * A notebook's one top-level scope. It takes JavaScript, and needs neither Node nor the TypeScript compiler, so the
 * kernel and the page both run their cells through it.
 */
export { analyzeCell, type CellNames } from "./analyze.js";
export { type CompiledCell, plainMessage } from "./rewrite.js";
export { type CellRunOptions, type Host, Scope } from "./scope.js";
