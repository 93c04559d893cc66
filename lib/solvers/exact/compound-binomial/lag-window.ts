import { Sum } from "../../../numerics/sum.js";

/**
 * The moving sum ψ(u - first) + ... + ψ(u - last) for u = 0, 1, ..., where ψ is 1 below 0, at constant cost a step.
 *
 * Subtracting the term that leaves would cancel, since it is the largest. So the past is cut into blocks as long as
 * the window, which then spans the end of one block and the start of the next: both are sums of positive terms.
 */
export class LagWindow {
  private readonly length: number;
  private readonly blockStart = new Sum();
  private blockEnds: Float64Array | undefined;
  private filled = 0;

  constructor(
    private readonly first: number,
    last: number,
  ) {
    this.length = last - first + 1;
  }

  /** Call once for each u in turn, with `psi` known below u. */
  next(psi: Float64Array, u: number): number {
    const newest = u - this.first;
    if (newest < 0) return this.length;
    if (this.filled === this.length) this.closeBlock(psi, newest - this.length);
    this.filled++;
    const older = this.blockEnds ? this.blockEnds[this.filled] : this.length - this.filled;
    return this.blockStart.add(psi[newest]) + older;
  }

  private closeBlock(psi: Float64Array, start: number): void {
    this.blockEnds ??= new Float64Array(this.length + 1);
    this.blockStart.clear();
    for (let i = this.length - 1; i > 0; i--) this.blockEnds[i] = this.blockStart.add(psi[start + i]);
    this.blockStart.clear();
    this.filled = 0;
  }
}
