/**
 * Asmussen and Kroese's estimator of ruin, for heavy tails. Each amount of a path is a copy of one of a few independent
 * sources, and one source costs the most in all. Given everything else, ruin is monotone in the value of each source. So the
 * probability that a given source is the costliest and brings ruin is one value of its survival function, and ψ is the
 * expected sum of those values over the sources.
 */
import { type Notion, transferOf } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";
import { sum } from "../../numerics/sum.js";
import { TIE_TOLERANCE } from "../../numerics/ties.js";
import { BoostedDraws, depthFor } from "./boosted-draws.js";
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
import { PathRecord } from "./path-record.js";
import type { Setting } from "./setting.js";

/** About how many sources of each class are examined on a path. Their weights make up for the rest. */
const EXAMINED = 3;

/** A source with k copies is about k^α times as likely to bring ruin, for the tail index α. This caps that power. */
const MAX_POWER = 8;

/** In steps of a plain path: a claim that is drawn through a copula's factor, and one value of its survival function. */
const FACTOR_DRAW_COST = 3;
const FACTOR_SURVIVAL_COST = 2;

/** How many events of one line can be summed again, and how many searched for the ruinous value, in one such step. */
const SUMMED_PER_STEP = 6;
const SEARCHED_PER_STEP = 10;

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
  const oneClaimProbabilities = totals.map((reserve) => Math.max(...claims.map((claim) => claim.survival(reserve))));
  const costPerPoint = 1 + (lines > 1 ? (events * lines) / SEARCHED_PER_STEP : FACTOR_SURVIVAL_COST * factors);
  return {
    outputs: points.length,
    unit: PROBABILITY_UNIT,
    cost:
      events * (1 + factors * FACTOR_DRAW_COST) +
      examined * ((events * lines) / SUMMED_PER_STEP + points.length * costPerPoint),
    run(random, paths, total) {
      const draws = new BoostedDraws(random, depthFor(claims, largest), 1 / (1 + factors), false);
      const record = new PathRecord(process, horizon, draws);
      const leaveOneOut = new LeaveOneOut(record, notion, transfer);
      const probabilities: number[] = points.map(() => 0);
      const weights: number[] = [];
      for (let path = 0; path < paths; path++) {
        draws.weight = 1;
        record.draw();
        const { sources, values, copies, owners, samplers } = record;
        let costliest = -1;
        let max = 0;
        let second = 0;
        for (let j = 0; j < sources; j++) {
          const paid = values[j] * copies[j];
          second = Math.max(second, Math.min(paid, max));
          if (paid > max * (1 + TIE_TOLERANCE) || costliest < 0) {
            costliest = j;
            max = paid;
          }
        }
        chooseSources(record, random, weights);
        probabilities.fill(0);
        for (let j = 0, before = -1; j < sources; before = Math.max(before, values[j] * copies[j]), j++) {
          if (weights[j] === 0) continue;
          // Of tied sources the first counts as the costliest, so this one must exceed the earlier ones and match the later.
          const later = (j === costliest ? second : max) * (1 - TIE_TOLERANCE) || -1;
          const min = Math.max(before * (1 + TIE_TOLERANCE), later) / copies[j];
          leaveOneOut.leaveOut(j);
          for (let i = 0; i < points.length; i++)
            probabilities[i] +=
              weights[j] * samplers[owners[j]].survival(Math.max(min, leaveOneOut.ruinousValue(points[i])));
        }
        for (let i = 0; i < points.length; i++) observe(total, i, (draws.weight * probabilities[i]) / PROBABILITY_UNIT);
        observeRest(total, leaveOneOut.lossWithout(costliest, top), draws.weight);
      }
    },
    unseen: (output, total) =>
      oneClaimProbabilities[output] / total.paths + unseenByManyClaims(total, totals[output] / largest),
  };
}

/**
 * Systematic sampling of each class's sources, which favours those with many copies. `weights` gets one over the probability
 * of being chosen for each source that is, and 0 for the others. A class with few sources has them all examined.
 */
function chooseSources({ sources, owners, copies, process }: PathRecord, random: Random, weights: number[]): void {
  const { classes } = process;
  const counts = classes.map(() => 0);
  const sizes = classes.map(() => 0);
  for (let j = 0; j < sources; j++) {
    weights[j] = copies[j] > 1 ? copies[j] ** Math.min(classes[owners[j]].claim.tailIndex, MAX_POWER) : 1;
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
