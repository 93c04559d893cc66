/**
 * Estimators that draw whole paths and read the answer off them. They serve every model and every target.
 *
 * The plain estimator draws from the model itself. The large-source estimator boosts one event of each path, which is
 * picked at random, and also any draws that bear on several events. It weights the path by the likelihood ratio, averaged
 * over which event might have been the boosted one.
 */
import { plainDraws } from "../../dependence/structure.js";
import { NO_CLAIM, typicalClaim } from "../../models/forms/process.js";
import { transferOf } from "../../models/ruin-set.js";
import { SMALLEST } from "../../numerics/estimate.js";
import { BoostedDraws, depthFor } from "./boosted-draws.js";
import { type Experiment, observe, PATH_OVERHEAD, type PathSums, PROBABILITY_UNIT } from "./experiment.js";
import { entersRuinSet, fillWaitsToSolvency, inRed, inRedWhileSolvent, maxLoss } from "./measures.js";
import { PathRecord } from "./path-record.js";
import type { Setting } from "./setting.js";

/** How many outputs of one event can be read in one step of a path, and how many lines can be kept up to date. */
const READS_PER_STEP = 30;
const LINES_PER_STEP = 3;

/** A boosted path takes this many times as long as a plain one, since it draws its claims by inversion. */
const BOOSTED_COST = 2;

/** The unit of a time or an area in red, as a fraction of a typical one. Its squares then span 1e-200 to 1e100 of that. */
const RED_UNIT = 1e-50;

interface Reader extends Pick<Experiment, "outputs" | "unit" | "cost"> {
  /** About the largest value of a path that only just falls below 0. An outcome that no path has met is taken to be this large. */
  typicalValue: number;
  read(record: PathRecord, weight: number, total: PathSums): void;
}

function readerOf({ process, horizon, events: expected, target }: Setting): Reader {
  const lines = process.premiums[0].length;
  const events = PATH_OVERHEAD + expected;
  const losses: number[] = [];
  if (target.kind === "count") {
    const severe = process.classes.length - 1;
    const read: Reader["read"] = ({ causes, events: end }, weight, total) => {
      let count = 0;
      for (let i = 0; i < end; i++) if (causes[i] === severe) count++;
      for (let i = 0; i < target.counts.length; i++) if (target.counts[i] === count) observe(total, i, weight);
    };
    return {
      outputs: target.counts.length,
      unit: 1,
      typicalValue: 1,
      cost: events + target.counts.length / READS_PER_STEP,
      read,
    };
  }
  const { points } = target;
  const cost = events * (1 + lines / LINES_PER_STEP) + (points.length * events * lines) / READS_PER_STEP;
  if (target.kind === "ruin") {
    const transfer = transferOf(target.notion, process.transfer);
    const byMaxLoss = lines === 1 || transfer === 0 || target.notion === "and";
    const maxLosses = new Array<number>(lines).fill(0);
    const isRuined = (record: PathRecord, point: number[]): boolean => {
      if (!byMaxLoss) return entersRuinSet(record, losses, point, transfer);
      let failed = 0;
      for (let i = 0; i < lines; i++) if (maxLosses[i] > point[i]) failed++;
      return failed >= (target.notion === "and" ? lines : 1);
    };
    const read: Reader["read"] = (record, weight, total) => {
      record.fillLosses(losses);
      for (let i = 0; i < lines; i++) maxLosses[i] = maxLoss(record, losses, i);
      for (let i = 0; i < points.length; i++)
        if (isRuined(record, points[i])) observe(total, i, weight / PROBABILITY_UNIT);
    };
    return {
      outputs: points.length,
      unit: PROBABILITY_UNIT,
      typicalValue: 1,
      cost: byMaxLoss ? events * (1 + lines / LINES_PER_STEP) + (points.length * lines) / READS_PER_STEP : cost,
      read,
    };
  }
  const typicalValue = horizon * typicalClaim(process.classes) ** (target.order - 1);
  const unit = typicalValue * RED_UNIT;
  const { order, totals } = target;
  const waitsToSolvency: number[] = [];
  const read: Reader["read"] = (record, weight, total) => {
    record.fillLosses(losses);
    const maxLosses = process.premiums[0].map((_, line) => maxLoss(record, losses, line));
    // The company's reserve for which `waitsToSolvency` has been filled on this path.
    let filledFor: number | undefined;
    for (let i = 0; i < points.length; i++) {
      let allLines = 0;
      for (let line = 0; line < lines; line++) {
        const reserve = points[i][line];
        if (maxLosses[line] <= reserve) continue;
        if (totals && totals[i] !== filledFor) {
          filledFor = totals[i];
          fillWaitsToSolvency(record, losses, filledFor, waitsToSolvency);
        }
        const red = totals
          ? inRedWhileSolvent(record, losses, line, reserve, order, waitsToSolvency)
          : inRed(record, losses, line, reserve, order, process.isDiscreteTime);
        const value = (weight * red) / unit;
        if (target.byLine) observe(total, i * lines + line, value);
        allLines += value;
      }
      if (!target.byLine) observe(total, i, allLines);
    }
  };
  return { outputs: points.length * (target.byLine ? lines : 1), unit, typicalValue, cost, read };
}

export function plainPaths(setting: Setting): Experiment {
  const { process, horizon, target } = setting;
  const { read, typicalValue, ...sizes } = readerOf(setting);
  return {
    ...sizes,
    run(random, paths, total) {
      const record = new PathRecord(process, horizon, plainDraws(random));
      for (let path = 0; path < paths; path++) {
        if (target.kind === "count") record.drawEvents();
        else record.draw();
        read(record, 1, total);
      }
    },
    unseen: (_, { paths }) => typicalValue / paths,
  };
}

export function largeSource(setting: Setting): Experiment {
  const { process, horizon, target } = setting;
  const { read, typicalValue, ...sizes } = readerOf(setting);
  const heavy = process.classes.map(({ claim }) => claim).filter(({ abscissa }) => abscissa === 0);
  const reserves = target.kind === "count" ? [0] : target.points.map((point) => Math.max(...point));
  const tailIndex = Math.min(...heavy.map((claim) => claim.tailIndex));
  // The area grows like the large claim, so its estimate has a finite variance only if the boost is at least this deep.
  // While the company is solvent the area is bounded.
  const depth = Math.max(
    depthFor(
      heavy,
      reserves.reduce((a, b) => Math.max(a, b)),
    ),
    target.kind === "red" && target.order === 2 && !target.totals ? 2 / (1 - 1 / tailIndex) : 0,
  );
  const sharedDraws = process.classes.filter(
    ({ isPerEvent, structure }) => !isPerEvent && structure.comonotonicProbability !== 0,
  ).length;
  const unseenSizes = reserves.map(
    (reserve) => typicalValue * Math.max(...heavy.map((claim) => claim.survival(reserve)), SMALLEST),
  );
  return {
    ...sizes,
    cost: BOOSTED_COST * sizes.cost,
    run(random, paths, total) {
      const draws = new BoostedDraws(random, depth, 1 / (1 + sharedDraws), true);
      const record = new PathRecord(process, horizon, draws);
      const isHeavy = (cause: number): boolean => cause !== NO_CLAIM && process.classes[cause].claim.abscissa === 0;
      for (let path = 0; path < paths; path++) {
        draws.weight = 1;
        draws.isPerEvent = false;
        record.drawEvents();
        let count = 0;
        for (let event = 0; event < record.events; event++) if (isHeavy(record.causes[event])) count++;
        let left = Math.floor(random.uniform() * count);
        let ratios = 0;
        for (let event = 0; event <= record.events; event++) {
          const cause = record.causes[event];
          const canBoost = isHeavy(cause);
          draws.isPerEvent = cause !== NO_CLAIM && process.classes[cause].isPerEvent;
          draws.ownProbability = canBoost ? 1 / (1 + process.classes[cause].lines.length) : 0;
          draws.isBoosted = canBoost && left-- === 0;
          draws.ratio = 1;
          record.drawAmounts(event);
          if (canBoost) ratios += draws.ratio;
        }
        const weight = count > 0 ? (draws.weight * count) / ratios : draws.weight;
        if (weight > 0) read(record, weight, total);
      }
    },
    unseen: (output, { paths }) => unseenSizes[Math.floor((output * unseenSizes.length) / sizes.outputs)] / paths,
  };
}
