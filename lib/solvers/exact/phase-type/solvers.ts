/** The solvers for a random walk, or a Markov random walk, with phase-type claims and any waits. All that happens at ruin follows from its ladder matrix. */
import { Decline, unmetAssumption } from "../../../checks/decline.js";
import { type CompoundPoisson, compoundPoissonOf } from "../../../models/forms/compound-poisson.js";
import { describeNoLoading, hasLoading, unlessLoaded } from "../../../models/forms/loading.js";
import type { Cause } from "../../../models/forms/markov-renewal.js";
import { asMarkovWalk, type MarkovWalk } from "../../../models/forms/markov-walk.js";
import type { RandomWalk } from "../../../models/forms/random-walk.js";
import { type CurveFunction, constantCurve } from "../../../numerics/estimate.js";
import { type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { NINE_DIGITS, type PenaltyProblem, type RedOrder, SIX_DIGITS } from "../../problems.js";
import { servesInRed, servesRuin } from "../../ruin-curves.js";
import type { Computations, DirectSolver } from "../../solver.js";
import { inRedFromMaximum } from "../in-red-from-maximum.js";
import { claimPhasesOf, unlessPhaseType } from "./claim-phases.js";
import { deficitPenaltyCurve, jointPenaltyCurve } from "./gerber-shiu.js";
import { inRedCurve } from "./in-red.js";
import { type Ladder, ladderOf } from "./ladder.js";
import { payoffCurve, ruinCurve, untilted } from "./ladder-curves.js";

type AnyWalk = RandomWalk | MarkovWalk;

/** The tightest tolerances that the single and the double integral of a penalty can be held to. */
const TIGHTEST_SINGLE = 1e-11;
const TIGHTEST_DOUBLE = 1e-9;

/** The iteration is put off until the curve is first evaluated. */
function fromLadder(walk: AnyWalk, discount: number, curveOf: (ladder: Ladder) => CurveFunction["at"]): CurveFunction {
  let at: CurveFunction["at"] | undefined;
  return {
    at(reserves) {
      at ??= curveOf(ladderOf(walk, discount));
      return at(reserves);
    },
    warnings: hasLoading(walk) ? [] : [describeNoLoading(walk)],
  };
}

/** What a walk gives, with a state or without. */
function servesFromLadder<Walk extends AnyWalk>(): Computations<Walk> {
  return {
    ...servesRuin((walk: Walk) => unlessPhaseType(walk) ?? fromLadder(walk, 0, ruinCurve)),
    ...servesInRed(
      (walk: Walk, order) =>
        unlessPhaseType(walk) ?? unlessLoaded(walk) ?? fromLadder(walk, 0, (ladder) => curveInRed(walk, ladder, order)),
    ),
    "ruin-transform": (walk, { discount, deficitDiscount }) =>
      unlessPhaseType(walk) ??
      fromLadder(walk, discount, (ladder) => {
        const { claims } = ladder;
        return payoffCurve(ladder, (resolvent(claims, -deficitDiscount) as Resolvent).right(claims.exits));
      }),
    "gerber-shiu": (walk, problem) => unlessPhaseType(walk) ?? penaltyCurve(walk, problem),
  };
}

export const ladderMatrix: DirectSolver<"randomWalk"> = {
  name: "ladder-matrix",
  method: "exact",
  form: "randomWalk",
  horizon: "infinite",
  assumes: "Phase-type claims. A penalty on the surplus before ruin also needs the compound Poisson form",
  algorithm: "The ladder matrix, by fixed-point iteration. A penalty is integrated by quadrature",
  accuracy: "1e-9, or 1e-6 for a penalty on the surplus",
  serves: servesFromLadder(),
};

export const markovLadderMatrix: DirectSolver<"markovWalk"> = {
  name: "markov-ladder-matrix",
  method: "exact",
  form: "markovWalk",
  horizon: "infinite",
  assumes: "Phase-type claims. A penalty is on the deficit",
  algorithm: "The ladder matrix, whose phases also hold the state that follows each claim",
  accuracy: "1e-9",
  serves: servesFromLadder(),
};

const BY_CAUSE = { method: "exact", horizon: "infinite", assumes: "Phase-type claims", accuracy: "1e-9" } as const;

export const ladderMatrixByCause: DirectSolver<"walkByCause"> = {
  ...BY_CAUSE,
  name: "ladder-matrix-by-cause",
  form: "walkByCause",
  algorithm: "The ladder matrix, with separate phases for each class of claims",
  serves: { "ruin-by-cause": (walk) => unlessPhaseType(walk) ?? curvesByCause(walk, walk.causes) },
};

export const markovLadderMatrixByCause: DirectSolver<"markovWalkByCause"> = {
  ...BY_CAUSE,
  name: "markov-ladder-matrix-by-cause",
  form: "markovWalkByCause",
  algorithm: "The same, with the state that follows each claim",
  serves: {
    "ruin-by-cause": (walk) =>
      unlessPhaseType(walk) ??
      curvesByCause(
        walk,
        claimPhasesOf(walk).blocks.flatMap(({ claimClass }) => walk.classes[claimClass].causes),
      ),
  },
};

/** `causes` are in the order of their phases. */
function curvesByCause(walk: AnyWalk, causes: Cause[]): (cause: number) => CurveFunction {
  const causeOfPhase = causes.flatMap(({ index, claim }) => new Array<number>(claim.phases?.count ?? 0).fill(index));
  const warnings = hasLoading(walk) ? [] : [describeNoLoading(walk)];
  let ladder: Ladder | undefined;
  return (cause) => {
    if (!causeOfPhase.includes(cause)) return constantCurve(0, warnings);
    ladder ??= ladderOf(walk);
    const payoff = Float64Array.from(causeOfPhase, (owner) => Number(owner === cause));
    return { at: payoffCurve(ladder, payoff), warnings };
  };
}

function penaltyCurve(walk: AnyWalk, { discount, penalty, tolerance: asked }: PenaltyProblem): CurveFunction | Decline {
  if (!penalty) return fromLadder(walk, discount, ruinCurve);
  if (!penalty.usesSurplus) {
    const tolerance = Math.max(asked ?? NINE_DIGITS, TIGHTEST_SINGLE);
    return fromLadder(walk, discount, (ladder) => deficitPenaltyCurve(ladder, penalty, tolerance));
  }
  const poisson = "bands" in walk ? compoundPoissonOf(walk) : unmetAssumption("the compound Poisson model");
  if (poisson instanceof Decline)
    return unmetAssumption(
      `${poisson.needs} for a penalty on the surplus before ruin`,
      "use a penalty on the deficit alone",
    );
  if (discount === 0 && !hasLoading(walk))
    return unmetAssumption(
      "a positive loading or a discount for a penalty on the surplus before ruin",
      "give a discount",
    );
  const tolerance = Math.max(asked ?? SIX_DIGITS, TIGHTEST_DOUBLE);
  const curve = fromLadder(walk, discount, (ladder) =>
    jointPenaltyCurve(poisson, ladder, discount, penalty, tolerance),
  );
  return { ...curve, tolerance };
}

/** With Poisson arrivals the maximal aggregate loss is all that is needed. */
function curveInRed(walk: AnyWalk, ladder: Ladder, order: RedOrder): CurveFunction["at"] {
  const poisson = "bands" in walk ? compoundPoissonOf(walk) : undefined;
  return !poisson || poisson instanceof Decline
    ? inRedCurve(asMarkovWalk(walk), ladder, order)
    : inRedFromMaximum(poisson, order, excessMomentCurve(poisson, ladder, order));
}

/** E[(M - u)₊^order] / order! for the maximal aggregate loss M. Each integration of a e^(Λu) 1 brings a factor (-Λ)⁻¹. */
function excessMomentCurve(form: CompoundPoisson, ladder: Ladder, order: RedOrder): CurveFunction["at"] {
  const { size, exits } = ladder.claims;
  const rates = Float64Array.from(untilted(ladder).matrix.flat());
  // A ladder height that has ended is followed by no other with probability 1 - ψ(0), which is known without subtracting.
  const lastExits = exits.map((exit) => (exit * form.meanGain) / form.meanPremium);
  const inverse = resolvent({ size, rates, exits: lastExits }, 0) as Resolvent;
  const once = inverse.right(new Float64Array(size).fill(1));
  return payoffCurve({ ...ladder, relative: (order + 1) * ladder.relative }, order === 1 ? once : inverse.right(once));
}
