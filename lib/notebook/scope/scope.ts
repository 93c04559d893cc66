/** Runs cells against one set of top-level names. */
import { type Binding, createBinding, declare, declareImport, isDeclared } from "./binding.js";
import { type CompiledCell, rewriteCell } from "./rewrite.js";
import { guard, guardEach } from "./waits.js";

/** What the place where cells run gives them. */
export interface Host {
  /** Loads a module, for an import declaration or `import()`. Resolves with its exports. */
  import(specifier: string): Promise<object>;
  /** The value of `import.meta`. */
  meta?: object;
  /** Names that every cell has until one declares them, such as `require`. */
  locals?: Record<string, unknown>;
}

export interface CellRunOptions {
  /** Evaluates the cell's code in the global scope. By default `eval` does. A host does it to name the script. */
  evaluate?(code: string): unknown;
  /** Wraps the start of the cell, which lasts until its first `await`. */
  enter?(start: () => unknown): unknown;
  /** If this is aborted while the cell's imports load, the cell does not start. Later, it stops code that is waiting. */
  signal?: AbortSignal;
  /** Is told the offset, in the cell's JavaScript, of each top-level statement as it starts, and of `b` in `let a, b`. */
  onStatement?(offset: number): void;
  /** Is told that the imports have loaded, and that the cell's functions and imported names are about to exist. */
  onStart?(): void;
}

/**
 * Uses of these globals stay as they are written until a cell declares the name, so that the text of a function that
 * needs nothing else can still be sent to a worker.
 */
const STANDARD = new Set(
  `undefined NaN Infinity globalThis eval arguments console Math JSON Object Function Array Number String Boolean Symbol
  BigInt Date RegExp Map Set WeakMap WeakSet Promise Proxy Reflect Intl Atomics Error RangeError TypeError ArrayBuffer
  SharedArrayBuffer DataView Float64Array Float32Array Int32Array Int16Array Int8Array Uint32Array Uint16Array Uint8Array
  BigInt64Array BigUint64Array isFinite isNaN parseFloat parseInt setTimeout structuredClone`.split(/\s+/),
);

/**
 * Any cell may declare any name again, and from then on all code sees the new value, the functions of earlier cells
 * too. Until its new declaration has run, a name keeps its old value. A cell that throws keeps what it had done.
 * Cells are strict code, as modules are.
 */
export class Scope {
  private readonly bindings = new Map<string, Binding>();
  /** The signal of the latest cell. */
  private signal: AbortSignal | undefined;

  constructor(private readonly host: Host) {}

  /** Changes nothing. Throws a `SyntaxError` as `analyzeCell` does. Compile each cell just before it runs. */
  compile(javascript: string): CompiledCell {
    const { locals = {} } = this.host;
    const isFixed = (name: string): boolean => (STANDARD.has(name) || Object.hasOwn(locals, name)) && !this.has(name);
    return rewriteCell(javascript, isFixed, Object.keys(locals));
  }

  /** Resolves with the cell's last expression, which is wrapped so that a promise is not awaited. */
  async run(cell: CompiledCell, options: CellRunOptions = {}): Promise<{ value: unknown }> {
    // biome-ignore lint/security/noGlobalEval: to run the user's own cell is the purpose.
    const { evaluate = eval, enter = (start) => start(), signal, onStatement, onStart } = options;
    this.signal = signal;
    const create = evaluate(cell.code) as (locals: object) => (context: object) => unknown;
    const modules: object[] = [];
    for (const { specifier, offset } of cell.modules) {
      onStatement?.(offset);
      modules.push(await this.host.import(specifier));
      signal?.throwIfAborted();
    }
    const context = {
      modules,
      result: undefined as unknown,
      meta: this.host.meta ?? {},
      set offset(offset: number) {
        onStatement?.(offset);
      },
      import: async (specifier: unknown) => this.host.import(String(specifier)),
      guard: (awaited: unknown) => guard(awaited, this.signal),
      guardEach: (items: AsyncIterable<unknown>) => guardEach(items, () => this.signal),
      binding: (name: string) => this.binding(name),
      constant: (binding: Binding, value: unknown) => declare(binding, value, false),
      variable: (binding: Binding, value: unknown) => declare(binding, value, true),
      hoist: (binding: Binding) => declare(binding, isDeclared(binding) ? binding.value : undefined, true),
      imported: (binding: Binding, index: number, key: string, get: () => unknown) => {
        // A missing name fails only when it is used, since it may be a type that the host could not tell from a value.
        const missing = (): never => {
          throw new ReferenceError(`"${cell.modules[index].specifier}" has no export named ${key}`);
        };
        declareImport(binding, key in modules[index] ? get : missing);
      },
    };
    const body = create(this.host.locals ?? {});
    onStart?.();
    await enter(() => body(context));
    return { value: context.result };
  }

  /** Whether a cell has declared the name. */
  has(name: string): boolean {
    return isDeclared(this.bindings.get(name));
  }

  /** The names that cells have declared. */
  names(): string[] {
    return [...this.bindings.keys()].filter((name) => this.has(name));
  }

  /** The value of a name that a cell has declared, and otherwise `undefined`. */
  get(name: string): unknown {
    return this.has(name) ? this.binding(name).value : undefined;
  }

  /** Gives a new value to a name that a cell has declared, even as a constant. False if none has. */
  set(name: string, value: unknown): boolean {
    if (!this.has(name)) return false;
    const binding = this.binding(name);
    declare(binding, value, Object.getOwnPropertyDescriptor(binding, "value")?.writable ?? false);
    return true;
  }

  /** Undoes a name's declaration, as when the cell that made it no longer does. */
  forget(name: string): void {
    if (this.has(name)) Reflect.deleteProperty(this.binding(name), "value");
  }

  private binding(name: string): Binding {
    const binding = this.bindings.get(name) ?? createBinding(name);
    this.bindings.set(name, binding);
    return binding;
  }
}
