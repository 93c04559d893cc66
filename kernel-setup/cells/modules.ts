/**
 * Loads what cells import. Packages go through Node. The user's own TypeScript, JavaScript and JSON files are loaded
 * here, because Node 20 cannot run TypeScript, and no Node loads a module again after it has been edited.
 */
import { readFileSync, realpathSync, statSync } from "node:fs";
import { createRequire, Module } from "node:module";
import { dirname, isAbsolute, join, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { types } from "node:util";
import { runInThisContext } from "node:vm";
import type { Sources } from "./sources.js";
import type { Tracebacks } from "./tracebacks.js";
import { MODULE_CONTEXT, transpileModule } from "./transpile.js";

const ENDINGS = [".ts", ".tsx", ".js", ".jsx", ".json"];

/** Node's codes for a package that `import` may load though `require` cannot. */
const IMPORT_ONLY = [
  "ERR_PACKAGE_PATH_NOT_EXPORTED",
  "ERR_PACKAGE_IMPORT_NOT_DEFINED",
  "ERR_REQUIRE_ESM",
  "ERR_REQUIRE_ASYNC_MODULE",
];

interface LocalModule {
  path: string;
  text: string;
  module: { exports: unknown };
  /** The user's own modules that it has loaded. */
  dependencies: Set<LocalModule>;
  /** What its import declarations gave. */
  imported: Map<string, unknown>;
  /** Settles when it has run. */
  ready?: Promise<void>;
}

export class Modules {
  private readonly loaded = new Map<string, LocalModule>();
  /** The modules that are known to be up to date in this cell. */
  private readonly checked = new Set<LocalModule>();

  constructor(
    private readonly sources: Sources,
    private readonly tracebacks: Tracebacks,
  ) {}

  /** Call it before each cell. A module is read again when it is next imported, if it or one that it uses has changed. */
  refresh(): void {
    this.checked.clear();
  }

  /** The exports of a module, as `import * as` gives them to the file `from`. */
  async import(specifier: string, from: string, importer?: LocalModule): Promise<object> {
    return namespaceOf((await this.load(specifier, from, importer, [])).exports);
  }

  requireFrom(from: string, importer?: LocalModule): NodeJS.Require {
    const native = createRequire(from);
    const load = (specifier: string): unknown => {
      if (importer?.imported.has(specifier)) return importer.imported.get(specifier);
      const path = this.localPath(specifier, from);
      if (!path) return native(this.sources.packages.get(specifier) ?? specifier);
      const known = this.current(path);
      const local = known ?? this.add(path);
      importer?.dependencies.add(local);
      try {
        if (!known) {
          const { isAsync, run } = this.compile(local);
          if (isAsync) throw new Error(`${specifier} has await at its top level, so load it with import`);
          run();
        }
      } catch (error) {
        this.loaded.delete(path);
        throw error;
      }
      return local.module.exports;
    };
    return Object.assign(load, native);
  }

  /** The value of `import.meta` in a file. */
  metaOf(filename: string): object {
    const url = pathToFileURL(filename).href;
    const find = (specifier: string): string => {
      if (/^\.{0,2}\//.test(specifier) || URL.canParse(specifier)) return new URL(specifier, url).href;
      const found = this.sources.packages.get(specifier) ?? createRequire(filename).resolve(specifier);
      return isAbsolute(found) ? pathToFileURL(found).href : `node:${found}`;
    };
    return { url, filename, dirname: dirname(filename), resolve: find };
  }

  /** `waiting` are the modules that wait for this one. In a cycle it is among them, and must not be waited for. */
  private async load(
    specifier: string,
    from: string,
    importer: LocalModule | undefined,
    waiting: LocalModule[],
  ): Promise<{ exports: unknown }> {
    const path = this.localPath(specifier, from);
    if (!path) return this.loadPackage(specifier, from);
    const known = this.current(path);
    const local = known ?? this.add(path);
    importer?.dependencies.add(local);
    if (!known) local.ready = this.start(local, [...waiting, local]);
    if (!waiting.includes(local)) await local.ready;
    return local.module;
  }

  private async start(local: LocalModule, waiting: LocalModule[]): Promise<void> {
    try {
      const { imports, run } = this.compile(local);
      for (const specifier of imports) {
        const { exports } = await this.load(specifier, local.path, local, waiting);
        // The compiled code takes a module without this mark for CommonJS, whose default export is the whole.
        const isUnmarked = types.isModuleNamespaceObject(exports);
        local.imported.set(specifier, isUnmarked ? forwarding(exports as object, { __esModule: true }) : exports);
      }
      await run();
    } catch (error) {
      if (this.loaded.get(local.path) === local) this.loaded.delete(local.path);
      throw error;
    }
  }

  private async loadPackage(specifier: string, from: string): Promise<{ exports: unknown }> {
    try {
      if (!/^(file|data):/.test(specifier)) return { exports: this.requireFrom(from)(specifier) };
    } catch (error) {
      if (!IMPORT_ONLY.includes(String((error as NodeJS.ErrnoException | undefined)?.code))) throw error;
    }
    // Node resolves an `import()` from the module that holds it, so one is made that seems to lie there.
    const holder = new Module(from) as Module & { _compile(code: string, path: string): void };
    holder._compile("module.exports = (specifier) => import(specifier);", join(dirname(from), "__import__.cjs"));
    return { exports: await holder.exports(specifier) };
  }

  /** The user's own file that a specifier names, if it names one. */
  private localPath(specifier: string, from: string): string | undefined {
    const isUrl = specifier.startsWith("file:") && !/[?#]/.test(specifier);
    if (!isUrl && !isAbsolute(specifier) && !/^\.\.?([\\/]|$)/.test(specifier)) return undefined;
    const base = isUrl ? fileURLToPath(specifier) : resolve(dirname(from), specifier);
    if (this.sources.isInstalled(base)) return undefined;
    const candidates = [
      // As for the type checker, "./models.js" means models.ts if there is one.
      ...(/\.[cm]?jsx?$/.test(base) ? [base.replace(/js(x?)$/, "ts$1")] : []),
      ...(/\.([cm]?[jt]sx?|json)$/.test(base) ? [base] : []),
      ...ENDINGS.map((ending) => base + ending),
      ...(isFile(join(base, "package.json")) ? [] : ENDINGS.map((ending) => join(base, `index${ending}`))),
    ];
    const path = candidates.find((each) => this.sources.cellModule(each) !== undefined || isFile(each));
    return path && this.sources.cellModule(path) === undefined ? realpathSync(path) : path;
  }

  private read(path: string): string {
    return this.sources.cellModule(path) ?? readFileSync(path, "utf8").replace(/^\uFEFF/, "");
  }

  private add(path: string): LocalModule {
    const module = Object.assign(new Module(path), { filename: path, require: createRequire(path) });
    const local: LocalModule = { path, text: this.read(path), module, dependencies: new Set(), imported: new Map() };
    this.loaded.set(path, local);
    this.checked.add(local);
    return local;
  }

  /** The module that was loaded from a path, unless it or one that it uses has changed since. */
  private current(path: string): LocalModule | undefined {
    const local = this.loaded.get(path);
    if (!local || this.checked.has(local)) return local;
    const used = new Set([local]);
    for (const each of used) {
      const exists = this.sources.cellModule(each.path) !== undefined || isFile(each.path);
      if (this.loaded.get(each.path) !== each || !exists || this.read(each.path) !== each.text) return undefined;
      for (const dependency of each.dependencies) used.add(dependency);
    }
    for (const each of used) this.checked.add(each);
    return local;
  }

  private compile(local: LocalModule): { imports: string[]; isAsync: boolean; run(): unknown } {
    const { path, text, module } = local;
    const label = relative(this.sources.folder, path);
    if (path.endsWith(".json")) {
      const run = (): void => {
        try {
          module.exports = JSON.parse(text);
        } catch (error) {
          throw new SyntaxError(`${label}: ${(error as Error).message}`);
        }
      };
      return { imports: [], isAsync: false, run };
    }
    const { javascript, sourceOffset, imports, isAsync } = transpileModule(text, path);
    const parameters = `exports, require, module, __filename, __dirname, ${MODULE_CONTEXT}`;
    // The inner function lets the module declare any of those names itself.
    const opening = `(function (${parameters}) { return (${isAsync ? "async " : ""}function () { `;
    const code = `${opening}${javascript}\n}).call(this); })`;
    const filename = this.tracebacks.register({
      label,
      source: text,
      code,
      sourceOffset: (offset) =>
        offset > opening.length + javascript.length ? undefined : sourceOffset(offset - opening.length),
    });
    const body = runInThisContext(code, { filename, displayErrors: false });
    const context = { meta: this.metaOf(path), import: (name: unknown) => this.import(String(name), path, local) };
    const require = this.requireFrom(path, local);
    const run = (): unknown => body.call(module.exports, module.exports, require, module, path, dirname(path), context);
    return { imports, isAsync, run };
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A CommonJS module's exports are its default export, and each of their fields is a named one. */
function namespaceOf(exports: unknown): object {
  if (types.isModuleNamespaceObject(exports) || (exports as { __esModule?: boolean } | undefined)?.__esModule)
    return exports as object;
  return forwarding(Object(exports), { default: exports });
}

/** An object that reads each field from `source`, except those of `own`. */
function forwarding(source: object, own: object): object {
  const target = Object.create(types.isModuleNamespaceObject(source) ? null : source);
  for (const key of Array.isArray(source) ? [] : Object.keys(source))
    Object.defineProperty(target, key, { get: () => Reflect.get(source, key), enumerable: true, configurable: true });
  for (const [key, value] of Object.entries(own))
    Object.defineProperty(target, key, { value, enumerable: key !== "__esModule" });
  return target;
}
