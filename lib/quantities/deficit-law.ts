import { check } from "../checks/check.js";
import { amount, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { PhaseType } from "../distributions/phase-type.js";
import type { Model } from "../models/index.js";
import { generatorOf } from "../numerics/markov-chain.js";
import { normalized } from "../numerics/sum.js";
import { ladderOf } from "../solvers/exact/phase-type/ladder.js";
import { trajectoryOf } from "../solvers/exact/phase-type/ladder-curves.js";
import { phaseTypeWalkOfAnyStates } from "./phase-type-walk.js";

/** Below this, the probabilities of the phases at ruin are too close to underflow to be divided by their sum. */
const MIN_PROBABILITY = 1e-290;

const optionsSchema = record({ reserve: amount });

/**
 * The distribution of the deficit at ruin, given that ruin comes. For phase-type claims, which it needs, the deficit is of
 * phase type too. `distribution` gives its mean and its quantiles.
 *
 * @example
 * const model = cramerLundberg({ premium: 1.2, rate: 1, claim: gamma({ shape: 2, rate: 2 }) });
 * distribution(deficitLaw(model, { reserve: 0 })).mean; // 0.75
 */
export function deficitLaw(
  model: Model,
  options: {
    /** The initial capital. */
    reserve: number;
  },
): PhaseType {
  const ladder = ladderOf(phaseTypeWalkOfAnyStates(model, "the distribution of the deficit"));
  const { reserve } = check(optionsSchema, options, "options");
  const row = trajectoryOf(ladder).at(reserve);
  const probabilities = Array.from(ladder.h, (h, j) => row[j] / h);
  if (Math.max(...probabilities) < MIN_PROBABILITY)
    throw new Refusal(
      `at reserve ${reserve}, ruin is too rare for the deficit's distribution to be found; use a smaller one`,
    );
  return { kind: "phase-type", initial: normalized(probabilities), generator: generatorOf(ladder.claims) };
}
