/**
 * A question in terms of forms, with its ties settled, so that no estimator has to think about them.
 *
 * Waits with atoms can bring a claim exactly at the horizon, and can leave a surplus of exactly 0. The claim counts, and
 * the surplus is no ruin, but a sum of doubles may land on either side. So the horizon, the premium and the reserves are
 * all raised by a relative amount that is larger than the rounding of those sums, and far smaller than any standard error.
 */
import { Decline } from "../../checks/decline.js";
import { asMarkovWalk, type MarkovWalk } from "../../models/forms/markov-walk.js";
import type { Process } from "../../models/forms/process.js";
import type { RandomWalk } from "../../models/forms/random-walk.js";
import { formsOf } from "../../models/index.js";
import { isTied, tieToleranceOfSum } from "../../numerics/ties.js";
import type { Question, Target } from "./experiment.js";

/** The most events that a path may be expected to hold, times its lines. */
export const MAX_EVENTS = 1e6;

export interface Setting {
  process: Process;
  /** If the question is about ruin: the model's random walk, and its Markov random walk, which every random walk also is. */
  walk: RandomWalk | undefined;
  markovWalk: MarkovWalk | undefined;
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
  const walk = ifRuin(forms.randomWalk);
  const markovWalk = walk ? asMarkovWalk(walk) : ifRuin(forms.markovWalk);
  const events = horizon < Infinity ? process.events(horizon) : Infinity;
  const setting = { process, walk, markovWalk, horizon, events, target };
  if (!process.hasFixedWaits) return setting;
  // Sums of whole numbers are exact, so in discrete time only the reserves can be out.
  if (process.isDiscreteTime)
    return { ...setting, target: withReserves(target, (u) => (isTied(u, Math.round(u)) ? Math.round(u) : u)) };

  // There are two sums, of the waits and of the claims.
  const factor = 1 + tieToleranceOfSum(2 * Math.min(events, MAX_EVENTS));
  const raised = (value: number): number => value * factor;
  const withPremium = <Part extends { premium: number }>(part: Part): Part => ({
    ...part,
    premium: raised(part.premium),
  });
  return {
    process: { ...process, premiums: process.premiums.map((lines) => lines.map(raised)) },
    walk: walk && withPremium(walk),
    markovWalk: markovWalk && { ...withPremium(markovWalk), states: markovWalk.states.map(withPremium) },
    horizon: raised(horizon),
    events,
    target: withReserves(target, raised),
  };
}

function withReserves(target: Target, change: (reserve: number) => number): Target {
  return target.kind === "count" ? target : { ...target, points: target.points.map((point) => point.map(change)) };
}
