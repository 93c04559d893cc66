/** The types of one notebook: it checks each cell, strips it to JavaScript, and answers the editor's questions. */
import { checkCell, type Mistake } from "./checker.js";
import { type Completions, complete } from "./completion.js";
import { help } from "./help.js";
import { History } from "./history.js";
import { Project } from "./project.js";
import type { Sources } from "./sources.js";
import { withoutImportAttributes } from "./syntax.js";
import { type Transpiled, transpileCell } from "./transpile.js";

export type Compilation = { mistakes: Mistake[] } | (Transpiled & { pending: Mistake[] });

export class NotebookCompiler {
  private readonly project: Project;
  private history = new History();

  constructor(private readonly sources: Sources) {
    this.project = new Project(sources);
  }

  /** Changes nothing. */
  compile(typed: string): Compilation {
    const code = withoutImportAttributes(typed);
    const { mistakes, pending, erasures } = checkCell(
      this.project,
      this.sources.folder,
      this.history.draft(code),
      code,
    );
    return mistakes.length > 0 ? { mistakes } : { ...transpileCell(code, erasures), pending };
  }

  /** Lets later cells see what a cell declared. If it threw, `stoppedAt` is the offset of the statement that did. */
  remember(typed: string, stoppedAt?: number): void {
    this.history = this.history.after(withoutImportAttributes(typed), stoppedAt);
  }

  complete(typed: string, offset: number): Completions {
    const code = withoutImportAttributes(typed);
    return complete(this.project, this.history.draft(code), code, offset);
  }

  help(typed: string, offset: number): string | undefined {
    return help(this.project, this.history.draft(withoutImportAttributes(typed)), offset);
  }
}
