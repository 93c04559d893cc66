/** What a cell can import in a page, and what it needs Node for. */

export const PAGE_MODULES = ["ruinlab", "ruinlab/claims", "ruinlab/printed"] as const;

/** The functions of `ruinlab/claims` that read or write files. */
export const FILE_FUNCTIONS = ["readClaims", "writeReport"];

/** The globals of a cell in the kernel that a browser lacks. */
export const NODE_GLOBALS = [
  "require",
  "process",
  "Buffer",
  "module",
  "exports",
  "global",
  "setImmediate",
  "__dirname",
];

/** What a page lacks for this import, in words that follow "needs". It gives nothing if the import works. */
export function lackFor(module: string, name = ""): string | undefined {
  if (module === "ruinlab/claims" && FILE_FUNCTIONS.includes(name)) return "files";
  if (PAGE_MODULES.some((each) => each === module)) return undefined;
  if (module === "danfojs-node" || module === "ruinlab/frames") return "danfojs-node";
  return /^[./]|^(node:)?fs(\/|$)/.test(module) ? "files" : `the module "${module}"`;
}
