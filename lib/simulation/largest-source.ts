/**
 * Asmussen and Kroese's estimator of ruin, for heavy tails. The amounts of a path copy a few independent sources, one of
 * which pays the most. Given all the rest, ruin is monotone in each source. So for each, the chance that it is the
 * largest and brings ruin is one value of its tail, and ψ is the mean of the sum of those values.
 */
import { processOf } from "../models/index.js";
import { type Notion, transferOf } from "../models/ruin-set.js";
import type { Random } from "../numerics/random.js";
import { sum } from "../numerics/sum.js";
import { type Experiment, observe, observeRest, type Points, type Question, TINY, unseenByMany } from "./experiment.js";
import { BoostedDraws, depthFor } from "./levels.js";
import { deepest } from "./measures.js";
import { Trace } from "./trace.js";

/** About how many sources of each class are examined on a path. The rest are stood for by weights. */
const EXAMINED = 3;

/** Sources this close are tied, and the first of them counts as the largest. */
const TIED = 1e-12;

export function largestSource({ model, horizon }: Question, points: Points, notion: Notion): Experiment {
  const process = processOf(model);
  const claims = process.classes.map(({ claim }) => claim);
  const totals = points.map(sum);
  const largest = totals.reduce((a, b) => Math.max(a, b));
  const top = points[totals.indexOf(largest)];
  const [lines, events] = [top.length, 3 + process.events(horizon)];
  const examined = Math.min(events, 2 * EXAMINED * claims.length);
  const factors = process.classes.filter(({ structure }) => structure.form === "factor").length;
  const transfer = transferOf(notion, process.transfer);
  const ceilings = totals.map((total) => Math.max(...claims.map((claim) => claim.tail(total))));
  return {
    outputs: points.length,
    unit: TINY,
    cost:
      events * (1 + factors * 3) +
      examined * ((events * lines) / 6 + points.length * (lines > 1 ? 1 + (events * lines) / 10 : 1 + 2 * factors)),
    run(random, paths, tally) {
      const draws = new BoostedDraws(random, depthFor(claims, largest), 1 / (1 + factors), false);
      const trace = new Trace(process, horizon, draws);
      const without = new Without(trace, notion, transfer);
      const [chances, weights]: number[][] = [points.map(() => 0), []];
      for (let path = 0; path < paths; path++) {
        draws.weight = 1;
        trace.draw();
        const { sources, values, copies, owners, ties } = trace;
        let [first, most, second] = [-1, 0, 0];
        for (let j = 0; j < sources; j++) {
          const paid = values[j] * copies[j];
          second = Math.max(second, Math.min(paid, most));
          if (paid > most * (1 + TIED) || first < 0) [first, most] = [j, paid];
        }
        chooseSources(trace, random, weights);
        chances.fill(0);
        for (let j = 0, before = -1; j < sources; before = Math.max(before, values[j] * copies[j]), j++) {
          if (weights[j] === 0) continue;
          // It must pass the earlier sources, and need only match the later ones.
          const later = (j === first ? second : most) * (1 - TIED) || -1;
          const least = Math.max(before * (1 + TIED), later) / copies[j];
          without.leaveOut(j);
          for (let i = 0; i < points.length; i++)
            chances[i] += weights[j] * ties[owners[j]].tail(Math.max(least, without.ruinous(points[i])));
        }
        for (let i = 0; i < points.length; i++) observe(tally, i, (draws.weight * chances[i]) / TINY);
        observeRest(tally, without.restOver(first, top), draws.weight);
      }
    },
    unseen: (output, tally) => ceilings[output] / tally.paths + unseenByMany(tally, totals[output] / largest),
  };
}

/** A systematic sample of each class's sources, which favours those with many copies. `weights` is 0 for the others. */
function chooseSources({ sources, owners, copies, process }: Trace, random: Random, weights: number[]): void {
  const { classes } = process;
  const [counts, sizes] = [classes.map(() => 0), classes.map(() => 0)];
  for (let j = 0; j < sources; j++) {
    weights[j] = copies[j] > 1 ? copies[j] ** Math.min(classes[owners[j]].claim.tailIndex, 8) : 1;
    counts[owners[j]]++;
    sizes[owners[j]] += weights[j];
  }
  const reached = counts.map((count) => (count > 2 * EXAMINED ? random.uniform() : 0));
  for (let j = 0; j < sources; j++) {
    const owner = owners[j];
    const chance =
      counts[owner] > 2 * EXAMINED ? Math.min(EXAMINED * (1 / counts[owner] + weights[j] / sizes[owner]), 1) : 1;
    reached[owner] += chance;
    weights[j] = reached[owner] >= 1 ? 1 / chance : 0;
    if (weights[j] > 0) reached[owner]--;
  }
}

/** A path with one source left out, and the value above which that source would bring ruin. */
class Without {
  private readonly losses: number[] = [];
  private readonly shares: number[] = [];
  /** With one line: the deepest loss while the source has been paid 0, 1, 2, ... times. */
  private readonly depths: number[] = [];
  private copies = 0;

  constructor(
    private readonly trace: Trace,
    private readonly notion: Notion,
    private readonly transfer: number | undefined,
  ) {}

  leaveOut(source: number): void {
    const { trace, losses, shares, depths } = this;
    trace.walk(losses, source, shares);
    if (trace.lines > 1) return;
    this.copies = trace.copies[source];
    for (let k = 0; k <= this.copies; k++) depths[k] = -Infinity;
    for (let event = 0; event < trace.events; event++)
      depths[shares[event]] = Math.max(depths[shares[event]], losses[event]);
  }

  /** The deepest loss without `source`, as a fraction of the reserve, on the line where that is most. */
  restOver(source: number, reserves: number[]): number {
    this.trace.walk(this.losses, source);
    return reserves.reduce(
      (most, reserve, line) => Math.max(most, reserve && deepest(this.trace, this.losses, line) / reserve),
      0,
    );
  }

  /** It is negative if ruin comes anyway. */
  ruinous(reserves: number[]): number {
    const { trace, losses, shares, depths } = this;
    const { lines, events } = trace;
    let least = Infinity;
    if (lines === 1) {
      for (let k = 1; k <= this.copies; k++) least = Math.min(least, (reserves[0] - depths[k]) / k);
      return depths[0] > reserves[0] ? -1 : least;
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
    for (let at = 0; at < events * lines && least >= 0; at += lines) {
      if (this.transfer !== undefined) least = this.lowered(at, reserves, this.transfer, least);
      else
        least = Math.min(
          least,
          reserves.reduce((most, _, line) => Math.max(most, fails(at, line)), -1),
        );
    }
    return least;
  }

  /** The lesser of `x` and the value that empties the cover after one event. The cover is concave, so Newton's steps fall to it. */
  private lowered(at: number, reserves: number[], transfer: number, from: number): number {
    const { losses, shares } = this;
    for (let x = from; ; ) {
      let held = 0;
      let lost = 0;
      for (let line = 0; line < reserves.length; line++) {
        const [surplus, share] = [reserves[line] - losses[at + line], shares[at + line]];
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
