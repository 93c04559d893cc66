/**
 * Draws from any law reweighted by e^g(x), exactly. Atoms are reweighted directly. Each continuous piece is covered, in
 * its chart, by steps that lie just above its density, and a draw under them is kept by rejection.
 */
import { aliasSampler, type Random } from "../numerics/random.js";
import { partition } from "../numerics/range.js";
import type { ChangeOfVariable, Distribution } from "./distribution.js";
import { atomsIn, breaksOf, EVERYWHERE } from "./expectation.js";

/** A step is split while the logarithm of the density varies by more than this, unless it is this far below the top. */
const FLAT = 0.25;
const FAINT = 60;

interface Step {
  /** The logarithms of its mass and of its height. */
  logMass: number;
  logHeight: number;
  from: number;
  width: number;
  /** An atom has neither. */
  chart?: ChangeOfVariable;
  logDensity?(z: number): number;
}

/** `g` also gets ln x, which is finite where x overflows. `kinks` are where g has any. */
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
        g(x, x > 1e300 && variable.logValue ? variable.logValue(z) : Math.log(x));
      return Number.isNaN(log) ? -Infinity : log;
    };
    const ends = breaksOf(variable, interval);
    const breaks =
      ends.length > 0 ? partition(ends[0], ends[ends.length - 1], [...ends, ...kinks.map(variable.coordinate)]) : [];
    for (const step of cover(logDensity, breaks)) steps.push({ ...step, chart: variable, logDensity });
  }
  const top = steps.reduce((max, { logMass }) => Math.max(max, logMass), -Infinity);
  const pick = aliasSampler(steps.map(({ logMass }) => Math.exp(logMass - top)));
  return (random) => {
    for (;;) {
      const { logHeight, from, width, chart: variable, logDensity } = steps[pick(random)];
      if (!(variable && logDensity)) return from;
      const z = from + width * random.uniform();
      if (random.uniform() < Math.exp(logDensity(z) - logHeight)) return variable.value(z);
    }
  };
}

function cover(logDensity: (z: number) => number, breaks: number[]): Step[] {
  const steps: Step[] = [];
  let top = -Infinity;
  let spans = breaks.slice(1).map((to, i) => [breaks[i], to - breaks[i]]);
  for (let depth = 0; spans.length > 0; depth++) {
    const measured = spans.map(([from, width]) => {
      const logs = [0, 0.25, 0.5, 0.75, 1].map((part) => logDensity(from + part * width));
      const high = Math.max(...logs);
      const low = Math.min(...logs);
      top = Math.max(top, high + Math.log(width));
      // A peak between two of the five points is no higher than their second differences allow.
      const bend = Math.max(
        0,
        ...[1, 2, 3].map((i) => 2 * logs[i] - logs[i - 1] - logs[i + 1]).filter(Number.isFinite),
      );
      return { from, width, high, low, bend };
    });
    spans = [];
    for (const { from, width, high, low, bend } of measured) {
      const isFaint = !(high + Math.log(width) + (depth < 8 ? bend / 4 : 0) > top - FAINT);
      if (depth < 3 || (high - low > FLAT && !isFaint && depth < 50))
        spans.push([from, width / 2], [from + width / 2, width / 2]);
      else if (high > -Infinity) {
        const logHeight = high + Math.min(bend, FLAT);
        steps.push({ from, width, logHeight, logMass: logHeight + Math.log(width) });
      }
    }
  }
  return steps;
}
