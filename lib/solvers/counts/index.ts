/** For each model with one line, how many claims of each class come by a horizon. */
import type { Distribution } from "../../distributions/distribution.js";
import { type Interval, probabilityOf, supportIn } from "../../distributions/expectation.js";
import { distributionOf } from "../../distributions/index.js";
import { bookOf } from "../../models/book.js";
import type { Gauge, GaugeModel } from "../../models/gauge.js";
import type { ModulatedModel } from "../../models/modulated.js";
import { poissonRate, type WalkModel } from "../../models/walk.js";
import { patternOf, type RunPattern, renewalCount } from "./any-waits.js";
import { type ClaimCount, NO_CLAIMS, poissonCount } from "./count.js";
import { modulatedCount } from "./modulated.js";
import { spacingCount } from "./spacings.js";

/** In the order of the classes in the model's process. A text says why a count cannot be found. */
export function classCounts(model: WalkModel | GaugeModel | ModulatedModel, horizon: number): (ClaimCount | string)[] {
  if (model.kind === "modulated") {
    const { environment, classes } = bookOf(model);
    return classes.map(({ state, rate }) => modulatedCount(environment, state, rate, horizon));
  }
  const wait = distributionOf(model.wait);
  if (model.kind === "renewal" || model.kind === "threshold") {
    const edges = [0, ...(model.kind === "renewal" ? [] : model.thresholds), Infinity];
    return edges.slice(1).map((to, i) => bandCount(wait, { from: edges[i], to }, horizon));
  }
  const rate = poissonRate(wait);
  const ordinary = rate
    ? spacingCount(model, rate, horizon, "ordinary")
    : "when the ordinary claims have the heaviest tail, it needs exponential waits";
  return [ordinary, severeClaims(model, wait, horizon)];
}

export function severeClaims(gauge: Gauge, wait: Distribution, horizon: number): ClaimCount {
  const rate = poissonRate(wait);
  const pattern = patternOf(gauge);
  if (!canCome(wait, pattern, horizon)) return NO_CLAIMS;
  return rate ? spacingCount(gauge, rate, horizon, "severe") : renewalCount(wait, pattern, horizon);
}

/** The gauge whose severe claims are those that follow a wait of `threshold` or more. */
export function longWait(threshold: number): Gauge {
  return { kind: "earthquake", threshold, run: 1 };
}

function bandCount(wait: Distribution, band: Interval, horizon: number): ClaimCount {
  const rate = poissonRate(wait);
  const pattern = { band, run: 1, isOnce: false };
  if (!canCome(wait, pattern, horizon)) return NO_CLAIMS;
  const isLast = band.to >= horizon;
  if (!rate || (band.from > 0 && !isLast)) return renewalCount(wait, pattern, horizon);
  if (band.from > 0) return spacingCount(longWait(band.from), rate, horizon, "severe");
  return isLast ? poissonCount(rate * horizon) : spacingCount(longWait(band.to), rate, horizon, "ordinary");
}

function canCome(wait: Distribution, { band, run }: RunPattern, horizon: number): boolean {
  if (horizon === 0 || probabilityOf(wait, band) === 0) return false;
  const { min } = supportIn(wait, band);
  const latest = horizon * (1 + (wait.atoms().some(({ value }) => value === min) ? 4 : -4) * Number.EPSILON);
  return run * min <= latest;
}
