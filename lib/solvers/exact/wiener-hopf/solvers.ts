/**
 * The solvers for ultimate ruin of a random walk, or a Markov random walk, with any claims and any waits. They solve its Wiener-Hopf
 * equation on a mesh (galerkin.ts), or on a lattice if every claim and every wait is an atom (lattice.ts).
 */
import { type Decline, unmetAssumption } from "../../../checks/decline.js";
import { TooLarge } from "../../../checks/refusal.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import { unlessLoaded } from "../../../models/forms/loading.js";
import { asMarkovWalk, hasUnboundedLoss, type MarkovWalk } from "../../../models/forms/markov-walk.js";
import { hasLightTails, type RandomWalk } from "../../../models/forms/random-walk.js";
import { type CurveFunction, onFinite } from "../../../numerics/estimate.js";
import { floorWithTies, isAtMost } from "../../../numerics/ties.js";
import { type RuinProblem, SIX_DIGITS } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { adaptiveCurve, firstCost, type MeshAccuracy } from "./adaptive.js";
import { boundingLattices, exactLattice, jumpsOf, movesOf } from "./atomic-steps.js";
import { latticeCost, latticeCurve, spanOf } from "./lattice.js";
import { type NearCurve, withLightTail } from "./light-tail.js";
import { MAX_REACH, type MoneyWalk, maxLossOf, moneyWalkOf } from "./steps.js";

/** About how many of the solvers' multiply-adds take a second, and how many one curve may take. */
const OPERATIONS_PER_SECOND = 7e8;
const BUDGET = MAX_SECONDS.required * OPERATIONS_PER_SECOND;

/** Where ψ has jumps that no mesh or lattice holds, more work gains little. So a mesh and each bound get only these shares. */
const JUMPY_SHARES = { mesh: 0.2, bound: 0.05 };

/** Refinement and the second solution take about this many times the work of the first solution. */
const ROUNDS = 4;

/** A mesh cannot follow the jumps of a walk of atoms if one of its steps is likelier than this. */
const MAX_LIKELIEST_STEP = 0.02;

/** An error in the rate at which ψ falls is felt -ln ψ times. These allow for a ψ of 1e-4, and for one that underflows. */
const USUAL_DEPTH = 10;
const MAX_DEPTH = 1000;

/** A result is refused if its error is above this fraction of it, unless it is so small that it may as well be 0. */
const MAX_RELATIVE_ERROR = 0.1;
const NEGLIGIBLE_ERROR = 1e-100;

/** A way to find ψ, and about the multiply-adds that it takes. */
interface Plan {
  cost: number;
  curve(): NearCurve;
  /** The unit of the walk's own lattice, if it is solved on that. */
  unit?: number;
}

function planFor(money: MoneyWalk, accuracy: MeshAccuracy): Plan {
  const { walk } = money;
  const moves = movesOf(money);
  const lattice = moves && exactLattice(money, moves, BUDGET);
  if (lattice) {
    const { loss, gain } = spanOf(lattice);
    const cost = latticeCost(loss, gain, walk.states.length);
    const effort = { precision: accuracy.tolerance / MAX_DEPTH, budget: BUDGET };
    return { cost, curve: () => latticeCurve(walk, lattice, effort), unit: lattice.unit };
  }
  const { likeliest, grain } = jumpsOf(money);
  const bounds = moves && boundingLattices(money, moves, JUMPY_SHARES.bound * BUDGET, accuracy.tolerance / USUAL_DEPTH);
  // ψ falls by about the loading over one stride, which says what a mesh would lose to the grain.
  const lostToGrain = (grain / money.stride) * (walk.meanGain / walk.meanPremium);
  if (bounds && bounds.gap < MAX_RELATIVE_ERROR && (likeliest > MAX_LIKELIEST_STEP || bounds.gap < lostToGrain)) {
    const curve = (): NearCurve => {
      const effort = {
        precision: Math.max(bounds.gap, accuracy.tolerance) / USUAL_DEPTH ** 2,
        budget: JUMPY_SHARES.mesh * BUDGET,
      };
      const [lower, upper] = [bounds.lower, bounds.upper].map((each) => latticeCurve(walk, each, effort));
      return (reserves) => {
        const [low, high] = [lower(reserves), upper(reserves)];
        const value = low.value.map((each, i) => (each + high.value[i]) / 2);
        return { value, error: value.map((each, i) => Math.abs(high.value[i] - each) + low.error[i] + high.error[i]) };
      };
    };
    return { cost: JUMPY_SHARES.bound * BUDGET, curve };
  }
  const budget = likeliest > 0 ? JUMPY_SHARES.mesh * BUDGET : BUDGET;
  // The cost ignores the tolerance, since a search for a reserve comes back with others and must not be declined then.
  return { cost: ROUNDS * firstCost(money, SIX_DIGITS), curve: () => adaptiveCurve(money, { ...accuracy, budget }) };
}

function curveFor({ walk, stride }: MoneyWalk, { curve, unit }: Plan, accuracy: MeshAccuracy): CurveFunction["at"] {
  const near = curve();
  const direct: CurveFunction["at"] = (reserves) => near(reserves, accuracy.tolerance);
  if (!hasLightTails(walk)) return direct;
  if (hasUnboundedLoss(walk)) {
    const snap = (reserve: number): number => (unit ? unit * floorWithTies(reserve / unit) : reserve);
    return withLightTail(walk, near, { ...accuracy, stride, snap });
  }
  // If no cycle of states can lose money, ψ is 0 from the largest loss on.
  const max = maxLossOf(walk);
  return (reserves) => onFinite(direct)(reserves.map((reserve) => (isAtMost(max, reserve) ? Infinity : reserve)));
}

function ultimateRuin(given: RandomWalk | MarkovWalk, problem: RuinProblem): CurveFunction | Decline {
  const unloaded = unlessLoaded(given);
  if (unloaded) return unloaded;
  const { tolerance = SIX_DIGITS, negligible = 0, isOptional, work } = problem;
  const money = moneyWalkOf(asMarkovWalk(given));
  if (money.reach === Infinity) {
    const needs = `a loading that does not rest on waits over ${MAX_REACH.toExponential(0)} times as long as usual`;
    return unmetAssumption(needs, "raise the premium, or give a horizon");
  }
  const accuracy = { tolerance, negligible, budget: BUDGET, work };
  const plan = planFor(money, accuracy);
  if (isOptional && plan.cost > MAX_SECONDS.optional * OPERATIONS_PER_SECOND)
    return unmetAssumption("fewer states or a coarser lattice, to be quicker than simulation");
  let at: CurveFunction["at"] | undefined;
  const checked: CurveFunction["at"] = (reserves) => {
    at ??= curveFor(money, plan, accuracy);
    const curve = at(reserves);
    const floor = Math.max(NEGLIGIBLE_ERROR, negligible);
    const lost = curve.error.findIndex((error, i) => !(error <= MAX_RELATIVE_ERROR * curve.value[i] + floor));
    if (lost < 0) return curve;
    throw new TooLarge(
      `this is too large to compute exactly: at reserve ${reserves[lost]}, the limit on the work gives no reliable digit; ` +
        "use a smaller reserve or fewer states",
    );
  };
  return { at: onFinite(checked), warnings: [], tolerance };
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
