/**
 * Estimators that draw whole paths and read the answer off them. They serve every model and every target.
 *
 * The plain one draws from the model itself. The other makes one event of each path large on purpose, along with the
 * values that outlast an event, and weights the path by the ratio of the densities, averaged over which event that was.
 */
import { plainDraws } from "../../dependence/structure.js";
import { NO_CLAIM, typicalClaim } from "../../models/forms/process.js";
import { transferOf } from "../../models/ruin-set.js";
import { type Experiment, observe, PATH_OVERHEAD, type PathSums, PROBABILITY_UNIT } from "./experiment.js";
import { BoostedDraws, depthFor } from "./levels.js";
import { deepest, entersRuinSet, inRed } from "./measures.js";
import { PathRecord } from "./path-record.js";
import type { Setting } from "./setting.js";

interface Reader extends Pick<Experiment, "outputs" | "unit" | "cost"> {
  /** About the largest value that a path has at a reserve that it only just fails. */
  ceiling: number;
  read(record: PathRecord, weight: number, tally: PathSums): void;
}

function readerOf({ process, horizon, events: expected, target }: Setting): Reader {
  const lines = process.premiums[0].length;
  const events = PATH_OVERHEAD + expected;
  const losses: number[] = [];
  if (target.kind === "count") {
    const severe = process.classes.length - 1;
    const read: Reader["read"] = ({ causes, events: end }, weight, tally) => {
      let count = 0;
      for (let i = 0; i < end; i++) if (causes[i] === severe) count++;
      for (let i = 0; i < target.counts.length; i++) if (target.counts[i] === count) observe(tally, i, weight);
    };
    return { outputs: target.counts.length, unit: 1, ceiling: 1, cost: events + target.counts.length / 30, read };
  }
  const { points } = target;
  const cost = events * (1 + lines / 3) + (points.length * events * lines) / 30;
  if (target.kind === "ruin") {
    const transfer = transferOf(target.notion, process.transfer);
    const byDepth = lines === 1 || transfer === 0 || target.notion === "and";
    const depths = new Array<number>(lines).fill(0);
    const isRuined = (record: PathRecord, point: number[]): boolean => {
      if (!byDepth) return entersRuinSet(record, losses, point, transfer);
      let failed = 0;
      for (let i = 0; i < lines; i++) if (depths[i] > point[i]) failed++;
      return failed >= (target.notion === "and" ? lines : 1);
    };
    const read: Reader["read"] = (record, weight, tally) => {
      record.walk(losses);
      for (let i = 0; i < lines; i++) depths[i] = deepest(record, losses, i);
      for (let i = 0; i < points.length; i++)
        if (isRuined(record, points[i])) observe(tally, i, weight / PROBABILITY_UNIT);
    };
    return {
      outputs: points.length,
      unit: PROBABILITY_UNIT,
      ceiling: 1,
      cost: byDepth ? events * (1 + lines / 3) + (points.length * lines) / 30 : cost,
      read,
    };
  }
  const ceiling = horizon * typicalClaim(process.classes) ** (target.order - 1);
  const unit = ceiling * 1e-50;
  const read: Reader["read"] = (record, weight, tally) => {
    record.walk(losses);
    const depths = process.premiums[0].map((_, line) => deepest(record, losses, line));
    for (let i = 0; i < points.length; i++) {
      let total = 0;
      for (let line = 0; line < lines; line++) {
        if (depths[line] <= points[i][line]) continue;
        const value =
          (weight * inRed(record, losses, line, points[i][line], target.order, process.isDiscreteTime)) / unit;
        if (target.byLine) observe(tally, i * lines + line, value);
        total += value;
      }
      if (!target.byLine) observe(tally, i, total);
    }
  };
  return { outputs: points.length * (target.byLine ? lines : 1), unit, ceiling, cost, read };
}

export function plainPaths(setting: Setting): Experiment {
  const { process, horizon, target } = setting;
  const { read, ceiling, ...sizes } = readerOf(setting);
  return {
    ...sizes,
    run(random, paths, tally) {
      const record = new PathRecord(process, horizon, plainDraws(random));
      for (let path = 0; path < paths; path++) {
        if (target.kind === "count") record.drawEvents();
        else record.draw();
        read(record, 1, tally);
      }
    },
    unseen: (_, { paths }) => ceiling / paths,
  };
}

export function largeSource(setting: Setting): Experiment {
  const { process, horizon, target } = setting;
  const { read, ceiling, ...sizes } = readerOf(setting);
  const heavy = process.classes.map(({ claim }) => claim).filter(({ abscissa }) => abscissa === 0);
  const reserves = target.kind === "count" ? [0] : target.points.map((point) => Math.max(...point));
  const shape = Math.min(...heavy.map(({ tailIndex }) => tailIndex));
  // The area has a finite variance only if the levels go deep enough for its own heavy tail.
  const depth = Math.max(
    depthFor(
      heavy,
      reserves.reduce((a, b) => Math.max(a, b)),
    ),
    target.kind === "red" && target.order === 2 ? 2 / (1 - 1 / shape) : 0,
  );
  const lasting = process.classes.filter(
    ({ isPerEvent, structure }) => !isPerEvent && structure.comonotonicProbability !== 0,
  ).length;
  const ceilings = reserves.map(
    (reserve) => ceiling * Math.max(...heavy.map((claim) => claim.survival(reserve)), 1e-300),
  );
  return {
    ...sizes,
    cost: 2 * sizes.cost,
    run(random, paths, tally) {
      const draws = new BoostedDraws(random, depth, 1 / (1 + lasting), true);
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
          draws.ownChance = canBoost ? 1 / (1 + process.classes[cause].lines.length) : 0;
          draws.isBoosted = canBoost && left-- === 0;
          draws.ratio = 1;
          record.drawAmounts(event);
          if (canBoost) ratios += draws.ratio;
        }
        const weight = count > 0 ? (draws.weight * count) / ratios : draws.weight;
        if (weight > 0) read(record, weight, tally);
      }
    },
    unseen: (output, { paths }) => ceilings[Math.floor((output * ceilings.length) / sizes.outputs)] / paths,
  };
}
