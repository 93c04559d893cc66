/** A path with one source left out, and the value above which that source would bring ruin. */
import type { Notion } from "../../models/ruin-set.js";
import { maxLoss } from "./measures.js";
import type { PathRecord } from "./path-record.js";

export class LeaveOneOut {
  private readonly losses: number[] = [];
  private readonly copiesPaid: number[] = [];
  /** With one line: the maximal loss while the source has been paid 0, 1, 2, ... times. */
  private readonly maxLosses: number[] = [];
  private copies = 0;

  constructor(
    private readonly record: PathRecord,
    private readonly notion: Notion,
    private readonly transfer: number | undefined,
  ) {}

  leaveOut(source: number): void {
    const { record, losses, copiesPaid, maxLosses } = this;
    record.fillLosses(losses, source, copiesPaid);
    if (record.lines > 1) return;
    this.copies = record.copies[source];
    for (let k = 0; k <= this.copies; k++) maxLosses[k] = -Infinity;
    for (let event = 0; event < record.events; event++)
      maxLosses[copiesPaid[event]] = Math.max(maxLosses[copiesPaid[event]], losses[event]);
  }

  /** The maximal loss without `source`, as a fraction of the reserve, on the line where that is largest. */
  lossWithout(source: number, reserves: number[]): number {
    this.record.fillLosses(this.losses, source);
    return reserves.reduce(
      (max, reserve, line) => Math.max(max, reserve && maxLoss(this.record, this.losses, line) / reserve),
      0,
    );
  }

  /** The value above which the source that is left out brings ruin. It is negative if ruin comes without it. */
  ruinousValue(reserves: number[]): number {
    const { record, losses, copiesPaid, maxLosses } = this;
    const { lines, events } = record;
    let min = Infinity;
    if (lines === 1) {
      for (let k = 1; k <= this.copies; k++) min = Math.min(min, (reserves[0] - maxLosses[k]) / k);
      return maxLosses[0] > reserves[0] ? -1 : min;
    }
    const fails = (at: number, line: number): number => {
      const surplus = reserves[line] - losses[at + line];
      return surplus < 0 ? -1 : copiesPaid[at + line] > 0 ? surplus / copiesPaid[at + line] : Infinity;
    };
    if (this.notion === "and" || this.transfer === 0) {
      const each = reserves.map((_, line) => {
        let own = Infinity;
        for (let at = 0; at < events * lines; at += lines) own = Math.min(own, fails(at, line));
        return own;
      });
      return this.notion === "and" ? Math.max(...each) : Math.min(...each);
    }
    for (let at = 0; at < events * lines && min >= 0; at += lines) {
      if (this.transfer !== undefined) min = this.valueThatEmpties(at, reserves, this.transfer, min);
      else
        min = Math.min(
          min,
          reserves.reduce((max, _, line) => Math.max(max, fails(at, line)), -1),
        );
    }
    return min;
  }

  /**
   * The value of the source at which the lines enter the ruin set just after one event, or `from` if that is less. The cover
   * is concave and piecewise linear in the value, so Newton's method comes down to its zero in a few steps.
   */
  private valueThatEmpties(at: number, reserves: number[], transfer: number, from: number): number {
    const { losses, copiesPaid } = this;
    for (let x = from; ; ) {
      let coverAtZero = 0;
      let coverSlope = 0;
      for (let line = 0; line < reserves.length; line++) {
        const surplus = reserves[line] - losses[at + line];
        const copies = copiesPaid[at + line];
        const part = surplus < (copies && x * copies) ? 1 : transfer;
        coverAtZero += part * surplus;
        coverSlope += part * copies;
      }
      if (coverAtZero < 0) return -1;
      if (!(coverAtZero / coverSlope < x)) return x;
      x = coverAtZero / coverSlope;
    }
  }
}
