/** The solvers for ultimate ruin of a random walk, or a Markov random walk, with any claims and any waits. */
import { type Decline, unmetAssumption } from "../../../checks/decline.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import { unlessLoaded } from "../../../models/forms/loading.js";
import { asMarkovWalk, hasUnboundedLoss, type MarkovWalk } from "../../../models/forms/markov-walk.js";
import { hasLightTails, type RandomWalk } from "../../../models/forms/random-walk.js";
import { type CurveFunction, onFinite } from "../../../numerics/estimate.js";
import { floorWithTies, isAtMost } from "../../../numerics/ties.js";
import { type RuinProblem, SIX_DIGITS } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { type Accuracy, adaptiveCurve, firstCost } from "./adaptive.js";
import { type Lattice, latticeCurve, latticeOf } from "./lattice.js";
import { type NearCurve, withLightTail } from "./light-tail.js";
import { MAX_REACH, type MoneyWalk, maxLossOf, moneyWalkOf } from "./steps.js";

/** About how many of the solvers' multiply-adds take a second, and how many one curve may take. */
const OPERATIONS_PER_SECOND = 7e8;
const BUDGET = MAX_SECONDS.required * OPERATIONS_PER_SECOND;

/** Refinement and the second solution take about this many times the work of the first solution. */
const ROUNDS = 4;

/** With atoms in both the claims and the waits, ψ jumps everywhere and more work gains little, so it gets this share of the budget. */
const ATOMIC_SHARE = 0.2;

function ultimateRuin(given: RandomWalk | MarkovWalk, problem: RuinProblem): CurveFunction | Decline {
  const unloaded = unlessLoaded(given);
  if (unloaded) return unloaded;
  const { tolerance = SIX_DIGITS, negligible = 0, isOptional, work } = problem;
  const walk = asMarkovWalk(given);
  const money = moneyWalkOf(walk);
  if (money.reach === Infinity)
    return unmetAssumption(
      `a loading that does not rest on waits over ${MAX_REACH.toExponential(0)} times as long as usual`,
      "raise the premium, or give a horizon",
    );
  const lattice = latticeOf(money, BUDGET);
  // The estimate ignores the tolerance, since a search for a reserve comes back with others and must not be declined then.
  if (
    isOptional &&
    (lattice?.cost ?? ROUNDS * firstCost(money, SIX_DIGITS)) > MAX_SECONDS.optional * OPERATIONS_PER_SECOND
  )
    return unmetAssumption("fewer states or a coarser lattice, to be quicker than simulation");
  let at: CurveFunction["at"] | undefined;
  return {
    at: onFinite((reserves) => {
      at ??= curveFor(money, lattice, { tolerance, negligible, budget: BUDGET, work });
      return at(reserves);
    }),
    warnings: [],
    tolerance,
  };
}

function curveFor(money: MoneyWalk, lattice: Lattice | undefined, accuracy: Accuracy): CurveFunction["at"] {
  const { walk, stride, claims, premiums } = money;
  const { tolerance, budget } = accuracy;

  const isAtomic = [claims, premiums].every((amounts) => amounts.some(({ atoms }) => atoms.length > 0));
  const near: NearCurve = lattice
    ? latticeCurve(money, lattice, budget)
    : adaptiveCurve(money, { ...accuracy, budget: isAtomic ? ATOMIC_SHARE * budget : budget });
  if (!hasLightTails(walk)) return (reserves) => near(reserves, tolerance);
  if (!hasUnboundedLoss(walk)) return belowMaxLoss(walk, (reserves) => near(reserves, tolerance));
  const snap = (reserve: number): number => (lattice ? lattice.unit * floorWithTies(reserve / lattice.unit) : reserve);
  return withLightTail(walk, near, { ...accuracy, stride, snap });
}

/** If no cycle of states can lose money, ψ is 0 from the largest loss on. */
function belowMaxLoss(walk: MarkovWalk, at: CurveFunction["at"]): CurveFunction["at"] {
  const max = maxLossOf(walk);
  return (reserves) => onFinite(at)(reserves.map((reserve) => (isAtMost(max, reserve) ? Infinity : reserve)));
}

const WIENER_HOPF = {
  method: "exact",
  horizon: "infinite",
  assumes: "A positive loading",
  accuracy: "tolerance",
  serves: servesRuin(ultimateRuin),
} as const;

export const wienerHopf: DirectSolver<"randomWalk"> = {
  ...WIENER_HOPF,
  name: "wiener-hopf",
  form: "randomWalk",
  algorithm: "The Wiener-Hopf equation, by Galerkin's method with polynomials on an adaptive mesh",
};

export const markovWienerHopf: DirectSolver<"markovWalk"> = {
  ...WIENER_HOPF,
  name: "markov-wiener-hopf",
  form: "markovWalk",
  algorithm: "The same, with one equation for each state",
};
