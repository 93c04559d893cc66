/**
 * Each top-level name has one binding for the life of the notebook, and all cells use the name through it. A declared
 * name's value is a plain field of an object with a shape of its own, which an engine treats much like a local variable.
 */

export interface Binding {
  /** Until the name is declared, this is the global of that name, or throws the engine's own `ReferenceError`. */
  value: unknown;
  /** The same for `typeof`, which does not throw. */
  readonly orUndefined: unknown;
}

export function createBinding(name: string): Binding {
  // The engine's message about an assignment to a constant quotes the class's name, by which `plainMessage` knows it.
  // Code of its own for each name lets the engine optimise each use of a global by itself.
  const source = `return class Binding__cell {
    get value() { return ${name}; }
    set value(${name}$) { ${name} = ${name}$; }
    get orUndefined() { return {}.hasOwnProperty.call(this, "value") || typeof ${name} !== "undefined" ? this.value : void 0; }
  };`;
  const Undeclared = new Function(source)();
  return new Undeclared();
}

export function isDeclared(binding: Binding | undefined): boolean {
  return binding !== undefined && Object.hasOwn(binding, "value");
}

export function declare(binding: Binding, value: unknown, writable: boolean): void {
  Object.defineProperty(binding, "value", { value, writable, configurable: true });
}

/** An imported name follows its module's variable. */
export function declareImport(binding: Binding, get: () => unknown): void {
  Object.defineProperty(binding, "value", { get, set: undefined, configurable: true });
}
