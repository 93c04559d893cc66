/**
 * Exact sampling from any distribution reweighted by e^g(x). Atoms are reweighted directly. A continuous piece is drawn
 * by rejection sampling in its variable z (see `ChangeOfVariable`), from an envelope that is a step function just above
 * the density. The envelope is built once, by bisection, and each draw then takes constant time on average.
 */
import { aliasSampler, type Random } from "../numerics/random.js";
import { partition } from "../numerics/range.js";
import type { ChangeOfVariable, Distribution } from "./distribution.js";
import { atomsIn, breaksOf, EVERYWHERE, NEAR_OVERFLOW } from "./expectation.js";

/** A step is halved while the log density varies by more than this over it, so most draws are accepted. */
const MAX_LOG_VARIATION = 0.25;

/** A step with less than e^-60 of the largest one's mass is never drawn in practice, so it is not refined. */
const NEGLIGIBLE_LOG_MASS = 60;

/** Every interval is halved at least this often, so that a peak is not missed, and at most to the spacing of doubles. */
const MIN_DEPTH = 3;
const MAX_DEPTH = 50;

/** Before this depth a step is wide enough to hide a high peak, so its concavity counts against calling it negligible. */
const COARSE_DEPTH = 8;

interface Step {
  /** The logarithms of its mass and of its height. */
  logMass: number;
  logHeight: number;
  from: number;
  width: number;
  /** An atom has neither. */
  variable?: ChangeOfVariable;
  logDensity?(z: number): number;
}

/** `g` also gets ln x, which is finite where x overflows. `kinks` are the points at which g is not smooth. */
export function tiltedSampler(
  distribution: Distribution,
  g: (x: number, logX: number) => number,
  interval = EVERYWHERE,
  kinks: number[] = [],
): (random: Random) => number {
  const steps: Step[] = atomsIn(distribution, interval).map(({ value, weight }) => ({
    logMass: Math.log(weight) + g(value, Math.log(value)),
    logHeight: 0,
    from: value,
    width: 0,
  }));
  for (const { weight, variable } of distribution.pieces) {
    const logDensity = (z: number): number => {
      const x = variable.value(z);
      const log =
        Math.log(weight) +
        variable.logDensity(z) +
        g(x, x > NEAR_OVERFLOW && variable.logValue ? variable.logValue(z) : Math.log(x));
      return Number.isNaN(log) ? -Infinity : log;
    };
    const ends = breaksOf(variable, interval);
    const breaks =
      ends.length > 0 ? partition(ends[0], ends[ends.length - 1], [...ends, ...kinks.map(variable.coordinate)]) : [];
    for (const step of envelope(logDensity, breaks)) steps.push({ ...step, variable, logDensity });
  }
  const maxLogMass = steps.reduce((max, { logMass }) => Math.max(max, logMass), -Infinity);
  const pick = aliasSampler(steps.map(({ logMass }) => Math.exp(logMass - maxLogMass)));
  return (random) => {
    for (;;) {
      const { logHeight, from, width, variable, logDensity } = steps[pick(random)];
      if (!(variable && logDensity)) return from;
      const z = from + width * random.uniform();
      if (random.uniform() < Math.exp(logDensity(z) - logHeight)) return variable.value(z);
    }
  };
}

function envelope(logDensity: (z: number) => number, breaks: number[]): Step[] {
  const steps: Step[] = [];
  let maxLogMass = -Infinity;
  let spans = breaks.slice(1).map((to, i) => [breaks[i], to - breaks[i]]);
  for (let depth = 0; spans.length > 0; depth++) {
    const measured = spans.map(([from, width]) => {
      const logs = [0, 0.25, 0.5, 0.75, 1].map((part) => logDensity(from + part * width));
      const high = Math.max(...logs);
      const low = Math.min(...logs);
      maxLogMass = Math.max(maxLogMass, high + Math.log(width));
      // A parabola rises above its samples by an eighth of their second difference at most. Twice that is allowed for.
      const concavity = Math.max(
        0,
        ...[1, 2, 3].map((i) => 2 * logs[i] - logs[i - 1] - logs[i + 1]).filter(Number.isFinite),
      );
      return { from, width, high, low, concavity };
    });
    spans = [];
    for (const { from, width, high, low, concavity } of measured) {
      const isNegligible = !(
        high + Math.log(width) + (depth < COARSE_DEPTH ? concavity / 4 : 0) >
        maxLogMass - NEGLIGIBLE_LOG_MASS
      );
      if (depth < MIN_DEPTH || (high - low > MAX_LOG_VARIATION && !isNegligible && depth < MAX_DEPTH))
        spans.push([from, width / 2], [from + width / 2, width / 2]);
      else if (high > -Infinity) {
        const logHeight = high + Math.min(concavity, MAX_LOG_VARIATION);
        steps.push({ from, width, logHeight, logMass: logHeight + Math.log(width) });
      }
    }
  }
  return steps;
}
