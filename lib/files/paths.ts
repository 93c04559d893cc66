import { createRequire } from "node:module";
import { dirname, isAbsolute, relative, sep } from "node:path";

const require = createRequire(import.meta.url);

/** Where this package is installed. */
export const PACKAGE_FOLDER: string = dirname(require.resolve("ruinlab/package.json"));

export function versionOf(name: string): string {
  return require(`${name}/package.json`).version;
}

export function isWithin(folder: string, path: string): boolean {
  const fromFolder = relative(folder, path);
  return fromFolder.split(sep)[0] !== ".." && !isAbsolute(fromFolder);
}

/** The path from `folder` to `path`, with forward slashes on every system. */
export function relativePath(folder: string, path: string): string {
  return relative(folder, path).split(sep).join("/");
}
