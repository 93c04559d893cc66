/** The number of claims of each class up to a finite horizon, in the Markov renewal form. */
import { type Decline, unmetAssumption } from "../../checks/decline.js";
import type { Distribution } from "../../distributions/distribution.js";
import { type Interval, probabilityOf, supportIn } from "../../distributions/expectation.js";
import { afterLongWait, type Gauge } from "../../models/forms/gauge.js";
import { bandOf, type MarkovRenewal } from "../../models/forms/markov-renewal.js";
import { isAtMost } from "../../numerics/ties.js";
import { patternOf, type RunPattern, renewalCount } from "./any-waits.js";
import { type ClaimCount, NO_CLAIMS, poissonCount } from "./count.js";
import { spacingCount } from "./spacings.js";

/** For each class of a reduced form, its count, or why that cannot be found. */
export function classCounts(form: MarkovRenewal, horizon: number): (ClaimCount | Decline)[] {
  const { wait, classes, stateCount, gauge } = form;
  if (stateCount === 1) return classes.map((_, band) => bandCount(wait, bandOf(form, band), horizon));
  if (!gauge) return classes.map(() => unmetAssumption("claims that depend on the waits through a gauge"));
  const rate = wait.exponentialRate;
  const ordinary = rate
    ? spacingCount(gauge, rate, horizon, "ordinary")
    : unmetAssumption("exponential waits when the ordinary claims have the heaviest tail");
  return [ordinary, severeClaimCount(gauge, wait, horizon)];
}

export function severeClaimCount(gauge: Gauge, wait: Distribution, horizon: number): ClaimCount {
  const rate = wait.exponentialRate;
  const pattern = patternOf(gauge);
  if (!canOccur(wait, pattern, horizon)) return NO_CLAIMS;
  return rate ? spacingCount(gauge, rate, horizon, "severe") : renewalCount(wait, pattern, horizon);
}

/** The claims that follow a wait in `band`. With exponential waits, the first and the last band are those of a gauge. */
function bandCount(wait: Distribution, band: Interval, horizon: number): ClaimCount {
  const rate = wait.exponentialRate;
  const pattern = { band, run: 1, isOnce: false };
  if (!canOccur(wait, pattern, horizon)) return NO_CLAIMS;
  const isLast = band.to >= horizon;
  if (!rate || (band.from > 0 && !isLast)) return renewalCount(wait, pattern, horizon);
  if (band.from > 0) return spacingCount(afterLongWait(band.from), rate, horizon, "severe");
  return isLast ? poissonCount(rate * horizon) : spacingCount(afterLongWait(band.to), rate, horizon, "ordinary");
}

/** Whether such a claim has a positive probability by the horizon. If the earliest is exactly at it, that takes an atom. */
function canOccur(wait: Distribution, { band, run }: RunPattern, horizon: number): boolean {
  if (horizon === 0 || probabilityOf(wait, band) === 0) return false;
  const { min } = supportIn(wait, band);
  return wait.atomsTiedWith(min).length > 0 ? isAtMost(run * min, horizon) : !isAtMost(horizon, run * min);
}
