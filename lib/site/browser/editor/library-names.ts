/** The names that cells can import. The bundler fills them in from the library's declarations. */

export interface Described {
  name: string;
  /** A function's signature, or a field's type. */
  type: string;
  comment: string;
  example?: string;
}

export interface LibraryName extends Described {
  module: string;
  kind: "function" | "constant" | "type";
  /** For each parameter of a function, its fields if it is an object. */
  fields?: Described[][];
}

declare const LIBRARY_NAMES: LibraryName[];

export const LIBRARY: Map<string, LibraryName> = new Map(LIBRARY_NAMES.map((each) => [each.name, each]));
