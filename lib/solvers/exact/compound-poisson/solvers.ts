/** The solvers for the compound Poisson model with any claim distribution. All work on grids, by FFT. */
import { Decline } from "../../../checks/decline.js";
import { cumulant } from "../../../distributions/expectation.js";
import type { CompoundPoisson } from "../../../models/forms/compound-poisson.js";
import { formsOfCompoundPoisson } from "../../../models/forms/index.js";
import { unlessLoaded } from "../../../models/forms/loading.js";
import { hasLightTails } from "../../../models/forms/random-walk.js";
import { type CurveFunction, onFinite } from "../../../numerics/estimate.js";
import { maximize } from "../../../numerics/maximize.js";
import { lundbergRoot } from "../../lundberg.js";
import { type RuinProblem, SIX_DIGITS } from "../../problems.js";
import { servesInRed, servesRuin } from "../../ruin-curves.js";
import type { Ask, DirectSolver } from "../../solver.js";
import { inRedFromMaximum } from "../in-red-from-maximum.js";
import { finiteTimeCurve } from "./finite-time.js";
import { ultimateCurve } from "./ultimate.js";

export const pollaczekKhinchine: DirectSolver<"compoundPoisson"> = {
  name: "pollaczek-khinchine",
  method: "exact",
  form: "compoundPoisson",
  horizon: "infinite",
  assumes: "A positive loading",
  algorithm: "The Pollaczek-Khinchine formula, by FFT with Richardson extrapolation",
  accuracy: "tolerance",
  serves: {
    ...servesRuin(
      (form, { tolerance = SIX_DIGITS }) =>
        unlessLoaded(form) ?? { at: onFinite(ultimateCurve(form, 0, tolerance)), warnings: [], tolerance },
    ),
    ...servesInRed(
      (form, order, { tolerance = SIX_DIGITS }) =>
        unlessLoaded(form) ?? {
          at: inRedFromMaximum(form, order, onFinite(ultimateCurve(form, order, tolerance))),
          warnings: [],
          tolerance,
        },
    ),
  },
};

export const seal: DirectSolver<"compoundPoisson"> = {
  name: "seal",
  method: "exact",
  form: "compoundPoisson",
  horizon: "finite",
  assumes: "",
  algorithm: "Seal's formula, by FFT with Richardson extrapolation",
  accuracy: "tolerance",
  serves: servesRuin((form, problem, ask) => {
    const { horizon, tolerance = SIX_DIGITS, negligible } = problem;
    const onGrid = finiteTimeCurve(form, 0, horizon, tolerance, negligible);
    const isLong = form.rate * horizon >= MANY_CLAIMS && form.meanGain > 0 && hasLightTails(form);
    const at = isLong ? withUltimateWhereEqual(form, { ...problem, tolerance }, onGrid, ask) : onGrid;
    return { at: onFinite(at), warnings: [], tolerance };
  }),
};

export const fourierInRed: DirectSolver<"compoundPoisson"> = {
  name: "fourier-in-red",
  method: "exact",
  form: "compoundPoisson",
  horizon: "finite",
  assumes: "",
  algorithm:
    "The transform of the total claims, integrated over time and inverted by FFT with Richardson extrapolation",
  accuracy: "tolerance",
  serves: servesInRed((form, order, { horizon, tolerance = SIX_DIGITS }) => ({
    at: onFinite(finiteTimeCurve(form, order, horizon, tolerance)),
    warnings: [],
    tolerance,
  })),
};

/** From this many expected claims, a grid in time is costly enough to check first whether the horizon matters at all. */
const MANY_CLAIMS = 2000;

/** Gerber's inequality holds for r below R. This fraction of R keeps clear of a pole that may lie just beyond it. */
const INSIDE_ROOT = 0.999;

/**
 * With light tails, the probability of ruin after the horizon T is at most e^(Tκ(r) - ru) for any r below the adjustment
 * coefficient R, where κ is the cumulant of the loss per unit of time (Gerber's inequality). At the reserves where that
 * is within half of the tolerance, the ultimate probability is the answer, and the grid serves only the larger ones.
 */
function withUltimateWhereEqual(
  form: CompoundPoisson,
  problem: RuinProblem & { tolerance: number },
  onGrid: CurveFunction["at"],
  ask: Ask,
): CurveFunction["at"] {
  const { horizon, tolerance } = problem;
  const inner = { ...problem, horizon: Infinity, tolerance: tolerance / 2 };
  const ultimate = ask(formsOfCompoundPoisson(form), "ruin-probability", inner);
  if (ultimate instanceof Decline) return onGrid;
  const decay = (r: number): number => form.premium * r - form.rate * Math.expm1(cumulant(form.claim, r).value);
  const steepest = maximize(decay, 0, INSIDE_ROOT * lundbergRoot(form).value);
  return (reserves) => {
    const curve = ultimate.at(reserves);
    const later = reserves.map((u) => Math.exp(-horizon * steepest.value - steepest.at * u));
    const first = later.findIndex((probability, i) => probability > (tolerance * curve.value[i]) / 2);
    curve.error = curve.error.map((error, i) => error + later[i]);
    if (first < 0) return curve;
    const rest = onGrid(reserves.subarray(first));
    curve.value.set(rest.value, first);
    curve.error.set(rest.error, first);
    return curve;
  };
}
