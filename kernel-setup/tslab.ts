/** The parts of tslab 1.0.22 that the kernel is built from. They are not its public interface, hence the exact pin. */
import { createRequire } from "node:module";

/** Finds modules as tslab does, among them its own TypeScript compiler. */
export const tslabRequire: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve("tslab"));

export interface MetadataModule {
  /** Reads the tags of the comment at the head of a cell. */
  getCodeMetadata(source: string): { module?: string; jsx?: boolean; mode?: "node" | "browser" };
}

export interface JupyterModule {
  /** Where tslab's own `display` sends its outputs. */
  lastWriteDisplayData: (content: object, update: boolean) => void;
}
