/** What happens at ruin, for ever, in renewal and threshold models with phase-type claims. */
import { z } from "zod";
import { check } from "../checks/check.js";
import { amount, inside, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { PhaseType } from "../distributions/phase-type.js";
import type { Model } from "../models/index.js";
import { asPoisson } from "../models/walk.js";
import { flatCurve } from "../numerics/estimate.js";
import { generatorOf, type Resolvent, resolvent } from "../numerics/markov-chain.js";
import { normalized } from "../numerics/sum.js";
import { deficitPenaltyCurve, jointPenaltyCurve } from "../solvers/exact/phase-type/gerber-shiu.js";
import { ladderOf, payoffCurve, trajectoryOf } from "../solvers/exact/phase-type/ladder.js";
import { SIX_DIGITS } from "../solvers/exact/walk.js";
import type { Answer } from "./answer.js";
import { NINE_DIGITS } from "./choose.js";
import { curveAnswer } from "./curve.js";
import { type Extent, reserveField } from "./options.js";
import { phaseTypeWalk } from "./walk-model.js";

type Reserves = Extent | readonly Extent[];

export interface TransformOptions<Reserve = Reserves> {
  reserve: Reserve;
  /** δ, the rate at which the time to ruin is discounted. 0 by default. */
  discount?: number;
  /** s, the rate at which the deficit is discounted. 0 by default. */
  deficitDiscount?: number;
}

export interface PenaltyOptions<Reserve = Reserves> {
  reserve: Reserve;
  /** δ, the force of interest. 0 by default. */
  discount?: number;
  /** What ruin costs, given the deficit. It is 1 by default, and never negative. */
  penalty?: (deficit: number) => number;
  /** Takes the place of `penalty`, and also sees the surplus just before ruin. It needs Poisson arrivals. */
  jointPenalty?: (surplus: number, deficit: number) => number;
  tolerance?: number;
}

const callable = <Call>(): z.ZodType<Call | undefined> =>
  z.custom<Call>((value) => typeof value === "function", "a function").optional();
const causeSchema = record({ reserve: reserveField });
const deficitSchema = record({ reserve: amount });
const transformSchema = record({
  reserve: reserveField,
  discount: amount.optional(),
  deficitDiscount: amount.optional(),
});
const penaltySchema = record({
  reserve: reserveField,
  discount: amount.optional(),
  penalty: callable<(deficit: number) => number>(),
  jointPenalty: callable<(surplus: number, deficit: number) => number>(),
  tolerance: inside(0, 1).optional(),
});

/** For each class of claims, the probability that ruin comes and that a claim of that class causes it. */
export function ruinByCause(model: Model, options: { reserve: Extent }): Answer[];
export function ruinByCause(model: Model, options: { reserve: readonly Extent[] }): Answer<number[]>[];
export function ruinByCause(model: Model, options: { reserve: Reserves }): Answer<number | number[]>[] {
  const { warnings, ...walk } = phaseTypeWalk(model, "the cause of ruin");
  const { reserve } = check(causeSchema, options, "options");
  const ladder = ladderOf(walk);
  return Array.from({ length: model.kind === "threshold" ? model.claims.length : 1 }, (_, index) => {
    const payoff = Float64Array.from(ladder.claims.owner, (band) => Number(walk.bands[band].index === index));
    const at = payoff.includes(1)
      ? payoffCurve(ladder, payoff)
      : (reserves: Float64Array) => flatCurve(reserves.length);
    return curveAnswer({ method: "exact", at, warnings }, reserve, NINE_DIGITS);
  });
}

/** The joint transform E[e^(-δτ - sD); τ < ∞] of the time τ to ruin and the deficit D. */
export function ruinTransform(model: Model, options: TransformOptions<Extent>): Answer;
export function ruinTransform(model: Model, options: TransformOptions<readonly Extent[]>): Answer<number[]>;
export function ruinTransform(model: Model, options: TransformOptions): Answer<number | number[]> {
  const { warnings, ...walk } = phaseTypeWalk(model, "the transform of ruin");
  const { reserve, discount, deficitDiscount = 0 } = check(transformSchema, options, "options");
  const ladder = ladderOf(walk, discount);
  const payoff = (resolvent(ladder.claims, -deficitDiscount) as Resolvent).right(ladder.claims.exits);
  return curveAnswer({ method: "exact", at: payoffCurve(ladder, payoff), warnings }, reserve, NINE_DIGITS);
}

/** The law of the deficit at ruin, given that ruin comes. */
export function deficitLaw(model: Model, options: { reserve: number }): PhaseType {
  const ladder = ladderOf(phaseTypeWalk(model, "the deficit's law"));
  const { reserve } = check(deficitSchema, options, "options");
  const row = trajectoryOf(ladder).at(reserve);
  const probabilities = Array.from(ladder.h, (h, j) => row[j] / h);
  if (Math.max(...probabilities) < 1e-290)
    throw new Refusal(`at reserve ${reserve}, ruin is too rare for the deficit's law to be found`);
  return { kind: "phase-type", initial: normalized(probabilities), generator: generatorOf(ladder.claims) };
}

/** The Gerber-Shiu function: the expected penalty at ruin, discounted to time 0. */
export function gerberShiu(model: Model, options: PenaltyOptions<Extent>): Answer;
export function gerberShiu(model: Model, options: PenaltyOptions<readonly Extent[]>): Answer<number[]>;
export function gerberShiu(model: Model, options: PenaltyOptions): Answer<number | number[]> {
  const { warnings, ...walk } = phaseTypeWalk(model, "the Gerber-Shiu function");
  const { reserve, discount = 0, penalty, jointPenalty, ...rest } = check(penaltySchema, options, "options");
  const tolerance = rest.tolerance ?? (jointPenalty ? SIX_DIGITS : NINE_DIGITS);
  const ladder = ladderOf(walk, discount);
  const answer = (at: ReturnType<typeof payoffCurve>): Answer<number | number[]> =>
    curveAnswer({ method: "exact", at, warnings }, reserve, tolerance);
  if (!jointPenalty) {
    return answer(
      penalty
        ? deficitPenaltyCurve(ladder, penalty, Math.max(tolerance, 1e-11))
        : payoffCurve(
            ladder,
            ladder.h.map(() => 1),
          ),
    );
  }
  const poisson = asPoisson(walk);
  if (penalty) throw new Refusal("penalty and jointPenalty are both given, but only one can be");
  if (!poisson)
    throw new Refusal(
      "jointPenalty needs exponential waits and one class of claims; use penalty, on the deficit alone",
    );
  if (discount === 0 && warnings.length > 0) throw new Refusal(`jointPenalty needs a discount when ${warnings[0]}`);
  return answer(jointPenaltyCurve(poisson, ladder, discount, jointPenalty, Math.max(tolerance, 1e-9)));
}
