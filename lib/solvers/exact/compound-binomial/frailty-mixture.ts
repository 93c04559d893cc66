/**
 * Ruin when an Archimedean copula ties the occurrences (Heilpern, section 5). Given the copula's frailty, the periods are
 * independent, and each has a claim with probability e^-S for a random exponent S. So ψ(u) = E[ψ(u | S)], and each
 * ψ(u | S) is an inner problem for the table. There is no loading when S ≤ ln E[X], the break-even exponent. The
 * probability of that is ψ(∞), which no reserve removes.
 */
import { copulas } from "../../../dependence/copulas.js";
import { FRAILTY_ERROR, type Frailty, MIN_THETA } from "../../../dependence/frailty.js";
import type { MixedBinomial, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { formsOfCompoundBinomial } from "../../../models/forms/index.js";
import { type Curve, type CurveFunction, flatCurve, ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { partition } from "../../../numerics/range.js";
import type { RuinProblem } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { Ask, DirectSolver } from "../../solver.js";
import { ASK_FOR_RUIN, noCoefficient } from "../lundberg-equation.js";
import { averageOverFrailty } from "./frailty-average.js";
import { NOT_EXPONENTIAL, onWholeReserves, workLimitFor } from "./solver.js";

/** About how many inner problems one answer takes. */
const TYPICAL_NODES = 300;

/** This far past the break-even exponent, claims are too rare for a double to hold the probability of ruin. */
const VANISHED = 800;

/** Exponents so small that a period without a claim has less than this probability in the whole horizon are all alike. */
const NEGLIGIBLE_GAP = 1e-13;

/** A term of the average, or a distance from break-even, is lost to rounding below this fraction of the whole. */
const LOST = 1e-14;

export const frailtyMixture: DirectSolver<"mixedBinomial"> = {
  name: "frailty-mixture",
  method: "exact",
  form: "mixedBinomial",
  horizon: "any",
  assumes: "",
  algorithm: "The mean, over the copula's frailty, of ruin with independent occurrences",
  accuracy: "1e-9",
  serves: {
    ...servesRuin((form, problem, ask) => ({
      at: onWholeReserves((reserves) => ruinUnderCopula(form, problem, reserves, ask)),
      warnings: [],
    })),
    "adjustment-coefficient": () => () => {
      throw noCoefficient(NOT_EXPONENTIAL, ASK_FOR_RUIN);
    },
  },
};

/** The model given the exponent, and where its loading vanishes. */
interface Conditional {
  frailty: Frailty;
  breakEven: number;
  breakEvenError: number;
  ruinGiven(exponent: number, negligible?: number): Curve;
}

/** ψ at whole `reserves`, given in increasing order. */
function ruinUnderCopula(form: MixedBinomial, problem: RuinProblem, reserves: Float64Array, ask: Ask): Curve {
  const { claim, q, copula } = form;
  const breakEven = Math.log1p(claim.meanExcess);
  const breakEvenError = claim.meanExcessError / (1 + claim.meanExcess) + ROUNDING * breakEven;
  const work = workLimitFor(problem.horizon, TYPICAL_NODES);
  // Each field comes straight from the exponent, so that none loses digits in a subtraction.
  const chainAt = (exponent: number): OccurrenceChain => ({
    q: Math.exp(-exponent),
    p: -Math.expm1(-exponent),
    correlation: 0,
    start: 1,
    meanGain: -Math.expm1(breakEven - exponent),
    meanGainError: breakEvenError + 4 * ROUNDING * exponent,
  });
  const conditional: Conditional = {
    frailty: copulas[copula.kind].frailty(Math.max(copula.theta, MIN_THETA), q),
    breakEven,
    breakEvenError,
    ruinGiven(exponent, negligible) {
      const forms = formsOfCompoundBinomial({ claim, chain: chainAt(exponent) });
      return (ask(forms, "ruin-probability", { ...problem, work, negligible }) as CurveFunction).at(reserves);
    },
  };
  return problem.horizon < Infinity ? finiteTime(conditional, problem.horizon) : ultimate(conditional, form, reserves);
}

function finiteTime({ frailty, breakEven, ruinGiven }: Conditional, horizon: number): Curve {
  const first = NEGLIGIBLE_GAP / horizon;
  // By the central limit theorem, ruin turns from likely to unlikely within about 1 / √horizon of break-even.
  const offsets = powersOfFour(Math.min(breakEven, 1) / Math.sqrt(horizon), VANISHED);
  const turn = offsets.flatMap((offset) => [breakEven - offset, breakEven + offset]);
  const exponents = partition(first, breakEven + VANISHED, [...powersOfFour(first, breakEven / 2), ...turn]);
  return averageOverFrailty(frailty, (exponent) => ruinGiven(exponent), exponents);
}

function ultimate(
  { frailty, breakEven, breakEvenError, ruinGiven }: Conditional,
  { q, copula }: MixedBinomial,
  reserves: Float64Array,
): Curve {
  // Rounding q, θ and the claim distribution shifts the break-even point against the frailty by this relative amount.
  const logQ = -Math.log(q);
  const shift = breakEvenError / breakEven + 4 * ROUNDING * (copula.theta + 1) * (2 + logQ + 1 / logQ);
  const [lower, unloaded, upper] = [-shift, 0, shift].map((by) =>
    frailty.cdf(frailty.coordinate(breakEven * Math.exp(by))),
  );
  // Below a lattice's first atom the probability is exactly 0. Any other 0 is an underflow.
  const shiftError =
    frailty.spacing > 0 && upper === 0 ? 0 : Math.max(upper - unloaded, unloaded - lower, 0) + UNDERFLOW;
  const top = reserves.findLast(Number.isFinite);
  if (top === undefined)
    return flatCurve(reserves.length, Math.min(unloaded, 1), FRAILTY_ERROR * unloaded + shiftError);

  // Past break-even, ψ(u | S) falls off within about 1 / u, so the break points start there for the largest reserve.
  const offsets = powersOfFour(Math.max(Math.min(breakEven, 1) / (top + 1), LOST * breakEven), VANISHED);
  const exponents = partition(
    breakEven,
    breakEven + VANISHED,
    offsets.map((offset) => breakEven + offset),
  );
  const negligible = Math.max(LOST * unloaded, UNDERFLOW);
  const curve = averageOverFrailty(frailty, (exponent) => ruinGiven(exponent, negligible), exponents);
  return { value: curve.value, error: curve.error.map((error) => error + shiftError) };
}

function powersOfFour(from: number, below: number): number[] {
  const points: number[] = [];
  for (let point = from; point < below; point *= 4) points.push(point);
  return points;
}
