/**
 * Asmussen and Kroese's estimator of ruin, for heavy tails. The amounts of a path copy a few independent sources, one of
 * which pays the most. Given all the rest, ruin is monotone in each source. So for each, the chance that it is the
 * largest and brings ruin is one value of its tail, and ψ is the mean of the sum of those values.
 */

import { type Notion, transferOf } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";
import { sum } from "../../numerics/sum.js";
import {
  type Experiment,
  observe,
  observeRest,
  PATH_OVERHEAD,
  type Points,
  PROBABILITY_UNIT,
  unseenByManyClaims,
} from "./experiment.js";
import { LeaveOneOut } from "./leave-one-out.js";
import { BoostedDraws, depthFor } from "./levels.js";
import { PathRecord } from "./path-record.js";
import type { Setting } from "./setting.js";

/** About how many sources of each class are examined on a path. The rest are stood for by weights. */
const EXAMINED = 3;

/** Sources this close are tied, and the first of them counts as the largest. */
const TIED = 1e-12;

export function asmussenKroese(
  { process, horizon, events: expected }: Setting,
  points: Points,
  notion: Notion,
): Experiment {
  const claims = process.classes.map(({ claim }) => claim);
  const totals = points.map(sum);
  const largest = totals.reduce((a, b) => Math.max(a, b));
  const top = points[totals.indexOf(largest)];
  const lines = top.length;
  const events = PATH_OVERHEAD + expected;
  const examined = Math.min(events, 2 * EXAMINED * claims.length);
  const factors = process.classes.filter(({ structure }) => structure.construction === "factor").length;
  const transfer = transferOf(notion, process.transfer);
  const ceilings = totals.map((total) => Math.max(...claims.map((claim) => claim.survival(total))));
  return {
    outputs: points.length,
    unit: PROBABILITY_UNIT,
    cost:
      events * (1 + factors * 3) +
      examined * ((events * lines) / 6 + points.length * (lines > 1 ? 1 + (events * lines) / 10 : 1 + 2 * factors)),
    run(random, paths, tally) {
      const draws = new BoostedDraws(random, depthFor(claims, largest), 1 / (1 + factors), false);
      const record = new PathRecord(process, horizon, draws);
      const without = new LeaveOneOut(record, notion, transfer);
      const probabilities: number[] = points.map(() => 0);
      const weights: number[] = [];
      for (let path = 0; path < paths; path++) {
        draws.weight = 1;
        record.draw();
        const { sources, values, copies, owners, samplers: ties } = record;
        let first = -1;
        let max = 0;
        let second = 0;
        for (let j = 0; j < sources; j++) {
          const paid = values[j] * copies[j];
          second = Math.max(second, Math.min(paid, max));
          if (paid > max * (1 + TIED) || first < 0) {
            first = j;
            max = paid;
          }
        }
        chooseSources(record, random, weights);
        probabilities.fill(0);
        for (let j = 0, before = -1; j < sources; before = Math.max(before, values[j] * copies[j]), j++) {
          if (weights[j] === 0) continue;
          // It must pass the earlier sources, and need only match the later ones.
          const later = (j === first ? second : max) * (1 - TIED) || -1;
          const min = Math.max(before * (1 + TIED), later) / copies[j];
          without.leaveOut(j);
          for (let i = 0; i < points.length; i++)
            probabilities[i] += weights[j] * ties[owners[j]].tail(Math.max(min, without.ruinous(points[i])));
        }
        for (let i = 0; i < points.length; i++) observe(tally, i, (draws.weight * probabilities[i]) / PROBABILITY_UNIT);
        observeRest(tally, without.restOver(first, top), draws.weight);
      }
    },
    unseen: (output, tally) => ceilings[output] / tally.paths + unseenByManyClaims(tally, totals[output] / largest),
  };
}

/** A systematic sample of each class's sources, which favours those with many copies. `weights` is 0 for the others. */
function chooseSources({ sources, owners, copies, process }: PathRecord, random: Random, weights: number[]): void {
  const { classes } = process;
  const counts = classes.map(() => 0);
  const sizes = classes.map(() => 0);
  for (let j = 0; j < sources; j++) {
    weights[j] = copies[j] > 1 ? copies[j] ** Math.min(classes[owners[j]].claim.tailIndex, 8) : 1;
    counts[owners[j]]++;
    sizes[owners[j]] += weights[j];
  }
  const reached = counts.map((count) => (count > 2 * EXAMINED ? random.uniform() : 0));
  for (let j = 0; j < sources; j++) {
    const owner = owners[j];
    const probability =
      counts[owner] > 2 * EXAMINED ? Math.min(EXAMINED * (1 / counts[owner] + weights[j] / sizes[owner]), 1) : 1;
    reached[owner] += probability;
    weights[j] = reached[owner] >= 1 ? 1 / probability : 0;
    if (weights[j] > 0) reached[owner]--;
  }
}
