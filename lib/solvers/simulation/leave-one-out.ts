/** A path with one source left out, and the value above which that source would bring ruin. */
import type { Notion } from "../../models/ruin-set.js";
import { deepest } from "./measures.js";
import type { PathRecord } from "./path-record.js";

export class LeaveOneOut {
  private readonly losses: number[] = [];
  private readonly shares: number[] = [];
  /** With one line: the deepest loss while the source has been paid 0, 1, 2, ... times. */
  private readonly depths: number[] = [];
  private copies = 0;

  constructor(
    private readonly trace: PathRecord,
    private readonly notion: Notion,
    private readonly transfer: number | undefined,
  ) {}

  leaveOut(source: number): void {
    const { trace: record, losses, shares, depths } = this;
    record.walk(losses, source, shares);
    if (record.lines > 1) return;
    this.copies = record.copies[source];
    for (let k = 0; k <= this.copies; k++) depths[k] = -Infinity;
    for (let event = 0; event < record.events; event++)
      depths[shares[event]] = Math.max(depths[shares[event]], losses[event]);
  }

  /** The deepest loss without `source`, as a fraction of the reserve, on the line where that is most. */
  restOver(source: number, reserves: number[]): number {
    this.trace.walk(this.losses, source);
    return reserves.reduce(
      (max, reserve, line) => Math.max(max, reserve && deepest(this.trace, this.losses, line) / reserve),
      0,
    );
  }

  /** It is negative if ruin comes anyway. */
  ruinous(reserves: number[]): number {
    const { trace: record, losses, shares, depths } = this;
    const { lines, events } = record;
    let min = Infinity;
    if (lines === 1) {
      for (let k = 1; k <= this.copies; k++) min = Math.min(min, (reserves[0] - depths[k]) / k);
      return depths[0] > reserves[0] ? -1 : min;
    }
    const fails = (at: number, line: number): number => {
      const surplus = reserves[line] - losses[at + line];
      return surplus < 0 ? -1 : shares[at + line] > 0 ? surplus / shares[at + line] : Infinity;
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
      if (this.transfer !== undefined) min = this.lowered(at, reserves, this.transfer, min);
      else
        min = Math.min(
          min,
          reserves.reduce((max, _, line) => Math.max(max, fails(at, line)), -1),
        );
    }
    return min;
  }

  /** The lesser of `from` and the value that empties the cover after one event. The cover is concave, so Newton's steps fall to it. */
  private lowered(at: number, reserves: number[], transfer: number, from: number): number {
    const { losses, shares } = this;
    for (let x = from; ; ) {
      let held = 0;
      let lost = 0;
      for (let line = 0; line < reserves.length; line++) {
        const surplus = reserves[line] - losses[at + line];
        const share = shares[at + line];
        const part = surplus < (share && x * share) ? 1 : transfer;
        held += part * surplus;
        lost += part * share;
      }
      if (held < 0) return -1;
      if (!(held / lost < x)) return x;
      x = held / lost;
    }
  }
}
