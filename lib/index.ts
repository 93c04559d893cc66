/** The entry point `ruinlab` in Node. Its types serve the browser's entry point too. */
export * from "./library.js";
export { compute } from "./quantities/compute.js";
