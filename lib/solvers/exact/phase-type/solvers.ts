/** The solvers for a random walk with phase-type claims and any waits. All that happens at ruin follows from its ladder matrix. */
import { Decline, unmetAssumption } from "../../../checks/decline.js";
import { type CompoundPoisson, compoundPoissonOf } from "../../../models/forms/compound-poisson.js";
import { describeNoLoading, hasLoading, type RandomWalk, unlessLoaded } from "../../../models/forms/random-walk.js";
import { type CurveFunction, constantCurve } from "../../../numerics/estimate.js";
import { type Resolvent, resolvent } from "../../../numerics/markov-chain.js";
import { NINE_DIGITS, type PenaltyProblem, type RedOrder, SIX_DIGITS } from "../../problems.js";
import { servesInRed, servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { inRedFromMaximum } from "../in-red-from-maximum.js";
import { deficitPenaltyCurve, jointPenaltyCurve } from "./gerber-shiu.js";
import { type Ladder, ladderOf, payoffCurve, ruinCurve, unlessPhaseType, untilted } from "./ladder.js";

/** The tightest tolerances that the single and the double integral of a penalty can be held to. */
const TIGHTEST_SINGLE = 1e-11;
const TIGHTEST_DOUBLE = 1e-9;

/** The iteration is put off until the curve is first evaluated. */
function fromLadder(
  walk: RandomWalk,
  discount: number,
  curveOf: (ladder: Ladder) => CurveFunction["at"],
): CurveFunction {
  let at: CurveFunction["at"] | undefined;
  return {
    at(reserves) {
      at ??= curveOf(ladderOf(walk, discount));
      return at(reserves);
    },
    warnings: hasLoading(walk) ? [] : [describeNoLoading(walk)],
  };
}

export const ladderMatrix: DirectSolver<"randomWalk"> = {
  name: "ladder-matrix",
  method: "exact",
  form: "randomWalk",
  horizon: "infinite",
  assumes:
    "Phase-type claims. The time and area in red, and a penalty on the surplus before ruin, also need the compound Poisson form",
  algorithm: "The ladder matrix, by fixed-point iteration. A penalty is integrated by quadrature",
  accuracy: "1e-9, or 1e-6 for a penalty on the surplus",
  serves: {
    ...servesRuin((walk) => unlessPhaseType(walk) ?? fromLadder(walk, 0, ruinCurve)),
    ...servesInRed((walk, order) => {
      const poisson = compoundPoissonOf(walk);
      if (poisson instanceof Decline) return poisson;
      return (
        unlessPhaseType(walk) ??
        unlessLoaded(walk) ??
        fromLadder(walk, 0, (ladder) => inRedFromMaximum(poisson, order, excessMomentCurve(poisson, ladder, order)))
      );
    }),
    "ruin-transform": (walk, { discount, deficitDiscount }) =>
      unlessPhaseType(walk) ??
      fromLadder(walk, discount, (ladder) => {
        const { claims } = ladder;
        return payoffCurve(ladder, (resolvent(claims, -deficitDiscount) as Resolvent).right(claims.exits));
      }),
    "gerber-shiu": (walk, problem) => unlessPhaseType(walk) ?? penaltyCurve(walk, problem),
  },
};

export const ladderMatrixByCause: DirectSolver<"walkByCause"> = {
  name: "ladder-matrix-by-cause",
  method: "exact",
  form: "walkByCause",
  horizon: "infinite",
  assumes: "Phase-type claims",
  algorithm: "The ladder matrix, with separate phases for each class of claims",
  accuracy: "1e-9",
  serves: {
    "ruin-by-cause"(walk) {
      const declined = unlessPhaseType(walk);
      if (declined) return declined;
      const causeOfPhase = walk.causes.flatMap(({ index, claim }) =>
        new Array<number>(claim.phases?.count ?? 0).fill(index),
      );
      const warnings = hasLoading(walk) ? [] : [describeNoLoading(walk)];
      let ladder: Ladder | undefined;
      return (cause) => {
        if (!causeOfPhase.includes(cause)) return constantCurve(0, warnings);
        ladder ??= ladderOf(walk);
        const payoff = Float64Array.from(causeOfPhase, (owner) => Number(owner === cause));
        return { at: payoffCurve(ladder, payoff), warnings };
      };
    },
  },
};

function penaltyCurve(
  walk: RandomWalk,
  { discount, penalty, tolerance: asked }: PenaltyProblem,
): CurveFunction | Decline {
  if (!penalty) return fromLadder(walk, discount, ruinCurve);
  if (!penalty.usesSurplus) {
    const tolerance = Math.max(asked ?? NINE_DIGITS, TIGHTEST_SINGLE);
    return fromLadder(walk, discount, (ladder) => deficitPenaltyCurve(ladder, penalty, tolerance));
  }
  const poisson = compoundPoissonOf(walk);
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
