/**
 * Runs the cells that a reader asks for, with those that they need and those that they affect, and draws the results.
 */
import { messageOf } from "../../../checks/refusal.js";
import { withoutVerdict } from "../../../display/withdraw.js";
import type { CellOutput } from "../../../notebook/document.js";
import { hasTag } from "../../../notebook/tags.js";
import type { CellNode } from "../cells/graph.js";
import type { Failure } from "../cells/javascript.js";
import type { Batch } from "../cells/outbox.js";
import { plan } from "../cells/plan.js";
import type { Runner } from "../cells/runner.js";
import type { Code, PageCell } from "./cell.js";
import type { EditedNotebook } from "./edited-notebook.js";
import { errorOutput, lackNote } from "./notes.js";

/**
 * While a cell runs, what it has shown so far is drawn this often. A quick cell is drawn once, so it does not flicker.
 */
const REDRAW_MS = 400;

export interface Job {
  cell: PageCell;
  code: Code;
  node: CellNode;
  /** How much of its present simulation is done. */
  fraction?: number;
}

export class RunQueue {
  running: Job | undefined;
  waiting: Job[] = [];
  /** The counts of the present run, or of the last one. */
  tally = { done: 0, failed: 0, started: 0, seconds: 0, isStopped: false };
  /** The cells that were asked for and have not run yet. */
  private readonly asked = new Set<PageCell>();
  /** What the queue was planned from. Later typing does not change it. */
  private planned: Job[] = [];
  /** A timer of an earlier run may still send output, which must not replace that of the latest. */
  private readonly latest = new WeakMap<PageCell, Job>();
  private needsPlan = false;
  /** Counts the calls of `stop`, so that a cell which ends after one is ignored. */
  private stops = 0;

  constructor(
    private readonly notebook: EditedNotebook,
    private readonly runner: Runner,
    private readonly onChange: () => void,
  ) {}

  run(cells: PageCell[]): void {
    const { notebook, running } = this;
    // A cell that is running with code which has since been edited is not waited for. It may be an endless loop.
    const isOutdated =
      running &&
      notebook.nodeOf(running.cell).version !== running.node.version &&
      cells.some((cell) => cell === running.cell || running.node.ancestors.has(cell.id));
    const pending = isOutdated ? [running.cell, ...this.asked] : [];
    if (isOutdated) this.stop();
    this.ask([...cells, ...pending]);
    this.needsPlan = true;
    if (this.running) this.onChange();
    else void this.work();
  }

  stop(): void {
    const { running } = this;
    this.stops++;
    this.runner.restart();
    if (running) running.cell.setback = { version: running.node.version, note: "Stopped." };
    this.tally.isStopped = true;
    this.running = undefined;
    this.waiting = [];
    this.asked.clear();
    this.onChange();
  }

  private ask(cells: PageCell[]): void {
    const { notebook } = this;
    const redrawn = new Set<PageCell>();
    for (let sources = cells; sources.length > 0; ) {
      for (const cell of notebook.cells) {
        const { ancestors } = notebook.nodeOf(cell);
        // An edit may have taken away the very name that tied the two cells together.
        const isAffected = sources.some(({ id }) => ancestors.has(id) || cell.shown.ancestors.has(id));
        const isDue = notebook.isStale(cell) || cell.shown.hasFailed;
        if (cells.includes(cell) || (isAffected && isDue && !cell.code.isSkipped)) this.asked.add(cell);
      }
      this.planned = notebook.cells.map((cell) => ({ cell, code: cell.code, node: notebook.nodeOf(cell) }));
      // A cell that draws random numbers gives new values on each run, which the cells that use them have to follow.
      sources = this.jobs().jobs.flatMap(({ cell, node }) => (node.varies && !redrawn.has(cell) ? cell : []));
      for (const cell of sources) {
        cell.code = { ...cell.code, draw: Math.random() };
        redrawn.add(cell);
      }
      notebook.update();
    }
    this.waiting = this.jobs().jobs.filter(({ cell }) => cell !== this.running?.cell);
  }

  private jobs(): { jobs: Job[]; isFresh: boolean } {
    const graph = new Map(this.planned.map(({ node }) => [node.id, node]));
    const targets = this.planned.flatMap(({ cell, node }) => (this.asked.has(cell) && !node.lack ? node.id : []));
    const { order, isFresh } = plan(graph, targets, this.runner.memory);
    return { jobs: this.planned.filter(({ node }) => order.includes(node)), isFresh };
  }

  private async work(): Promise<void> {
    const { stops } = this;
    this.tally = { done: 0, failed: 0, started: performance.now(), seconds: 0, isStopped: false };
    for (;;) {
      if (this.needsPlan) {
        const { jobs, isFresh } = this.jobs();
        if (isFresh) this.runner.restart();
        this.waiting = jobs;
        this.needsPlan = false;
      }
      this.running = this.waiting.shift();
      this.tally.seconds = (performance.now() - this.tally.started) / 1000;
      if (!this.running) this.asked.clear();
      this.onChange();
      if (!this.running) return;
      const { cell, node } = this.running;
      this.asked.delete(cell);
      const obstacle = await this.runOne(this.running, () => stops === this.stops);
      if (stops !== this.stops) return;
      this.tally.done++;
      if (!obstacle || this.needsPlan) continue;
      for (const job of this.waiting.filter((each) => each.node.ancestors.has(node.id))) {
        job.cell.setback = { version: job.node.version, note: obstacle };
        this.asked.delete(job.cell);
        this.waiting.splice(this.waiting.indexOf(job), 1);
      }
    }
  }

  /** Returns why the cells that depend on this one cannot run, if they cannot. */
  private async runOne(job: Job, isWanted: () => boolean): Promise<string | undefined> {
    const { cell, code, node } = job;
    const outputs: CellOutput[] = [];
    const mayCompare = this.notebook.mayCompare(node);
    let failure = code.syntaxError;
    let isDone = false;
    let timer: number | undefined;
    cell.setback = undefined;
    this.latest.set(cell, job);

    const draw = async (): Promise<void> => {
      clearTimeout(timer);
      timer = undefined;
      if (!isWanted() || this.latest.get(cell) !== job) return;
      const shown = hasTag(cell.stored, "remove-output") ? [] : [...outputs];
      if (failure) shown.push(errorOutput(failure, code.source, this.notebook, cell));
      const version = isDone ? node.version : undefined;
      const ancestors = isDone ? node.ancestors : new Set([...node.ancestors, ...cell.shown.ancestors]);
      cell.shown = { version, source: code.source, ancestors, hasFailed: failure !== undefined && !code.mayThrow };
      await cell.view?.draw(shown, failure).catch((error) => {
        cell.shown.version = undefined;
        cell.setback = { version: node.version, note: `The output could not be drawn: ${messageOf(error)}.` };
      });
    };
    const drawSoon = (): void => {
      timer ??= window.setTimeout(() => draw().then(this.onChange), REDRAW_MS);
    };
    const onOutput = (batch: Batch): void => {
      if (batch.isCleared) outputs.length = 0;
      for (const output of batch.outputs) {
        const last = outputs.at(-1);
        if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name)
          last.text += output.text;
        else outputs.push("data" in output && !mayCompare ? withoutVerdict(output) : output);
      }
      drawSoon();
    };
    const onProgress = (fraction: number): void => {
      job.fraction = fraction;
      this.onChange();
    };
    const onLateFailure = (late: Failure): void => {
      failure ??= late;
      drawSoon();
    };

    const outcome = failure ? { failure } : await this.runner.run(node, code, { onOutput, onProgress, onLateFailure });
    if (!outcome || outcome.lack) {
      clearTimeout(timer);
      if (!outcome?.lack) return undefined;
      cell.setback = { version: node.version, note: lackNote({ what: outcome.lack, isInherited: false }) };
      return lackNote({ what: outcome.lack, isInherited: true });
    }
    failure = outcome.failure;
    isDone = true;
    await draw();
    if (!failure || code.mayThrow) return undefined;
    this.tally.failed++;
    return `Not run, since a cell that it needs failed with ${failure.name}: ${failure.message.replace(/\.?$/, ".")}`;
  }
}
