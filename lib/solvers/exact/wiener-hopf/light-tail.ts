/**
 * Far reserves under a light tail, where ψ falls through hundreds of powers of ten and no mesh should have to follow it.
 *
 * Where Lundberg's bound is negligible, so is ψ. Otherwise ψ(u) e^(Ru) is a constant plus terms that die out, for the adjustment
 * coefficient R. This looks for a stretch from L to 2L on which it has settled, doubling L each time, and carries the constant on.
 * Whatever still changes on the stretch is assumed to go on changing at that pace, which gives the error.
 */
import { Refusal } from "../../../checks/refusal.js";
import type { MarkovWalk } from "../../../models/forms/markov-walk.js";
import { type Curve, type Estimate, flatCurve, UNDERFLOW } from "../../../numerics/estimate.js";
import { scaled } from "../../../numerics/fourier.js";
import { countUpTo } from "../../../numerics/search.js";
import { lundbergFactor, markovLundbergRoot } from "../../markov-lundberg.js";

/** The first L, in units of 1 / R. */
const FIRST_LAG = 6;

/** A stretch is tried only for a reserve of this many times L. A nearer one is as quickly reached directly. */
const MIN_SAVING = 6;

/** The stretch is checked at this many reserves. */
const PROBES = 32;

/** The share of the tolerance for the values on the stretch. */
const PROBE_SHARE = 1 / 2;

/** ψ at finite reserves in increasing order, to a tolerance. */
export type NearCurve = (reserves: Float64Array, tolerance: number) => Curve;

export interface TailSetting {
  tolerance: number;
  negligible: number;
  /** The size of a long step. No shorter stretch shows that ψ has settled. */
  stride: number;
  /** On a lattice, the last of its points up to a reserve. ψ is constant from there. */
  snap(reserve: number): number;
}

/** ψ(u) e^(Ru) at the end of a stretch, and by what fraction it varies on it. */
interface Stretch extends Estimate {
  lag: number;
  spread: number;
}

/** R and the constant of Lundberg's bound, or nothing if ruin is so nearly impossible that R cannot be computed. */
function boundOf(walk: MarkovWalk): { root: Estimate; factor: number } | undefined {
  try {
    const found = markovLundbergRoot(walk);
    const { value, error } = lundbergFactor(walk, found);
    return { root: found.root, factor: value + error };
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

export function withLightTail(
  walk: MarkovWalk,
  near: NearCurve,
  setting: TailSetting,
): (reserves: Float64Array) => Curve {
  const { tolerance, stride, snap } = setting;
  const bound = boundOf(walk);
  if (!bound) return (reserves) => near(reserves, tolerance);
  const { root, factor } = bound;
  const negligible = Math.max(setting.negligible, UNDERFLOW);
  const lastReserve = (Math.log(factor) - Math.log(negligible)) / (root.value - root.error);

  const stretches: Stretch[] = [];
  const stretchAt = (lag: number): Stretch => {
    const probes = Float64Array.from({ length: PROBES }, (_, k) => snap(lag * (1 + Math.sqrt(k / (PROBES - 1)))));
    const { value, error } = near(probes, PROBE_SHARE * tolerance);
    const constants = value.map((each, k) => scaled(each, root.value * probes[k]));
    const last = constants[PROBES - 1];
    const spread = (Math.max(...constants) - Math.min(...constants)) / last;
    return { lag, spread, value: last, error: (last * error[PROBES - 1]) / value[PROBES - 1] };
  };
  const relativeError = ({ lag, spread, value, error }: Stretch, reserve: number): number =>
    error / value + (spread / lag + root.error) * reserve;
  const settledFor = (top: number): Stretch | undefined => {
    for (let k = 0, lag = Math.max(FIRST_LAG / root.value, stride); MIN_SAVING * lag < top; k++, lag *= 2) {
      stretches[k] ??= stretchAt(lag);
      // A stretch whose own values miss the tolerance is as good as any further one would be.
      const allowed = Math.max(tolerance, (2 * stretches[k].error) / stretches[k].value);
      if (relativeError(stretches[k], top) <= allowed) return stretches[k];
    }
    return undefined;
  };

  return (reserves) => {
    const curve = flatCurve(reserves.length, 0, negligible);
    const end = lastReserve < Infinity ? countUpTo(reserves, lastReserve) : reserves.length;
    const stretch = end > 0 ? settledFor(reserves[end - 1]) : undefined;
    const first = stretch ? countUpTo(reserves, 2 * stretch.lag) : end;
    if (first > 0) {
      const { value, error } = near(reserves.subarray(0, first), tolerance);
      curve.value.set(value);
      curve.error.set(error);
    }
    for (let i = first; stretch && i < end; i++) {
      curve.value[i] = scaled(stretch.value, -root.value * snap(reserves[i]));
      curve.error[i] = curve.value[i] * relativeError(stretch, reserves[i]) + UNDERFLOW;
    }
    return curve;
  };
}
