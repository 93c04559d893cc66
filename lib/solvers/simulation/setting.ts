/**
 * A question in terms of forms, with its ties settled, so that no estimator has to think about them.
 *
 * Waits with atoms can bring a claim exactly at the horizon, and can leave a surplus of exactly 0. The claim counts, and
 * the surplus is no ruin, but a sum of doubles may land on either side. So the horizon, the premium and the reserves are
 * all raised by a relative amount that is larger than the rounding of those sums, and far smaller than any standard error.
 */
import { Decline } from "../../checks/decline.js";
import type { MarkovRenewal } from "../../models/forms/markov-renewal.js";
import type { Process } from "../../models/forms/process.js";
import type { RandomWalk } from "../../models/forms/random-walk.js";
import { formsOf } from "../../models/index.js";
import { isTied, tieToleranceOfSum } from "../../numerics/ties.js";
import type { Question, Target } from "./experiment.js";

/** The most events that a path may be expected to hold, times its lines. */
export const MAX_EVENTS = 1e6;

export interface Setting {
  process: Process;
  /** If the question is about ruin: the model's Markov renewal form and its random walk, where it has them. */
  renewal: MarkovRenewal | undefined;
  walk: RandomWalk | undefined;
  horizon: number;
  /** About how many events a plain path holds. */
  events: number;
  target: Target;
}

export function settingOf({ model, horizon, target }: Question): Setting {
  const forms = formsOf(model);
  const process = forms.process();
  const ifRuin = <Form>(form: () => Form | Decline): Form | undefined => {
    const found = target.kind === "ruin" ? form() : undefined;
    return found instanceof Decline ? undefined : found;
  };
  const renewal = ifRuin(forms.markovRenewal);
  const walk = ifRuin(forms.randomWalk);
  const events = horizon < Infinity ? process.events(horizon) : Infinity;
  const setting = { process, renewal, walk, horizon, events, target };
  if (!process.hasFixedWaits) return setting;
  // Sums of whole numbers are exact, so in discrete time only the reserves can be out.
  if (process.isDiscreteTime)
    return { ...setting, target: withReserves(target, (u) => (isTied(u, Math.round(u)) ? Math.round(u) : u)) };

  // There are two sums, of the waits and of the claims.
  const factor = 1 + tieToleranceOfSum(2 * Math.min(events, MAX_EVENTS));
  const raised = (value: number): number => value * factor;
  return {
    process: { ...process, premiums: process.premiums.map((lines) => lines.map(raised)) },
    renewal: renewal && { ...renewal, premium: raised(renewal.premium) },
    walk: walk && { ...walk, premium: raised(walk.premium) },
    horizon: raised(horizon),
    events,
    target: withReserves(target, raised),
  };
}

function withReserves(target: Target, change: (reserve: number) => number): Target {
  return target.kind === "count" ? target : { ...target, points: target.points.map((point) => point.map(change)) };
}
