/** The compiler's view of a notebook: its cells as one file, the modules beside it, and the packages that it imports. */
import { statSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import type TypeScript from "typescript";
import { tslabRequire } from "../tslab.js";
import { GLOBAL_DECLARATIONS } from "./globals.js";
import { withOpenTypes } from "./history.js";
import type { Sources } from "./sources.js";
import { parse, ts, withoutImportAttributes } from "./syntax.js";

/** The parsed files. Projects in one process share those of the standard library and of packages. */
const documents = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames);

export class Project {
  readonly service: TypeScript.LanguageService;
  /** The name of the file that holds the cells. It is never written. */
  readonly fileName: string;
  private readonly globalsName: string;
  private text = "";
  private version = 0;
  private hasOpenTypes = false;

  constructor(private readonly sources: Sources) {
    const { folder, packages } = sources;
    const posix = (path: string): string => path.split(sep).join("/");
    this.fileName = posix(join(folder, "__cells__.ts"));
    this.globalsName = posix(join(folder, "__globals__.d.ts"));
    const options: TypeScript.CompilerOptions = {
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2023.d.ts"],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      customConditions: ["node"],
      paths: Object.fromEntries(Array.from(packages, ([name, file]) => [name, [file.replace(/\.js$/, ".d.ts")]])),
      types: ["node"],
      typeRoots: [dirname(dirname(tslabRequire.resolve("@types/node/package.json")))],
      // Without this, unions do not narrow.
      strictNullChecks: true,
      // Without this, `[]` is a list that can hold nothing. Its complaints about missing types are not reported.
      noImplicitAny: true,
      allowImportingTsExtensions: true,
      allowJs: true,
      esModuleInterop: true,
      experimentalDecorators: true,
      jsx: ts.JsxEmit.React,
      noEmit: true,
      resolveJsonModule: true,
      skipLibCheck: true,
    };
    const host: TypeScript.LanguageServiceHost & { hasInvalidatedResolutions(name: string): boolean } = {
      getCompilationSettings: () => options,
      getCurrentDirectory: () => folder,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getProjectVersion: () => String(this.version),
      getScriptFileNames: () => [this.globalsName, this.fileName],
      getScriptVersion: (name) => this.versionOf(name),
      getScriptSnapshot: (name) => {
        const text = this.read(name);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      // A module of the user's may import a file that did not exist when it was last read.
      hasInvalidatedResolutions: (name) => name !== this.fileName && isOwnSource(name),
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      fileExists: (name) => sources.cellModule(name) !== undefined || ts.sys.fileExists(name),
      readFile: (name) => this.read(name),
      readDirectory: ts.sys.readDirectory,
      directoryExists: ts.sys.directoryExists,
      getDirectories: ts.sys.getDirectories,
      realpath: ts.sys.realpath,
    };
    this.service = ts.createLanguageService(host, documents);
  }

  /** Sets the text of the cells' file. With `hasOpenTypes`, the user's modules are read through `withOpenTypes`. */
  load(text: string, hasOpenTypes = false): { program: TypeScript.Program; file: TypeScript.SourceFile } {
    this.text = text;
    this.hasOpenTypes = hasOpenTypes;
    this.version++;
    const program = this.service.getProgram() as TypeScript.Program;
    return { program, file: program.getSourceFile(this.fileName) as TypeScript.SourceFile };
  }

  private read(name: string): string | undefined {
    if (name === this.fileName) return this.text;
    if (name === this.globalsName) return GLOBAL_DECLARATIONS;
    const raw = this.sources.cellModule(name) ?? ts.sys.readFile(name);
    if (raw === undefined || !isOwnSource(name)) return raw;
    const text = withoutImportAttributes(raw, name);
    return this.hasOpenTypes && isTypeScript(name) ? withOpenTypes(parse(text, name)) : text;
  }

  private versionOf(name: string): string {
    // Even the same text is read anew, since a module that it failed to import may exist by now.
    if (name === this.fileName) return `${this.version} ${this.text}`;
    if (name === this.globalsName || this.sources.isInstalled(name)) return "";
    const stats = statSync(name, { throwIfNoEntry: false });
    const state = this.sources.cellModule(name) ?? (stats && `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size}`);
    return `${this.hasOpenTypes && isOwnSource(name)} ${state}`;
  }
}

export function isTypeScript(name: string): boolean {
  return /\.[cm]?tsx?$/.test(name);
}

/** Whether a file is code that the user wrote, and not a package or a file of declarations. */
export function isOwnSource(name: string): boolean {
  return /(?<!\.d)\.[cm]?[jt]sx?$/.test(name) && !name.includes("/node_modules/");
}
