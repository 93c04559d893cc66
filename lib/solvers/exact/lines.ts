/** Exact answers for several lines, where the question comes down to single lines or to the company as one line. */
import { allOrDecline, Decline, NOT_SPECIAL_CASE, unlessDeclined, unmetAssumption } from "../../checks/decline.js";
import { formsOfMarkovModulated } from "../../models/forms/index.js";
import type { SeveralLines } from "../../models/forms/several-lines.js";
import { type Notion, transferOf } from "../../models/ruin-set.js";
import { addCurve, type CurveFunction, flatCurve, ROUNDING } from "../../numerics/estimate.js";
import { partOf, sumOverLines } from "../line-curves.js";
import { equalTimes } from "../optimisers/equal-times.js";
import { ROUGH } from "../optimisers/reserve-search.js";
import { type Problem, type Problems, SIX_DIGITS, type Solutions, toleranceWarnings } from "../problems.js";
import { servesInRed, servesRuin } from "../ruin-curves.js";
import type { Ask, DirectSolver } from "../solver.js";

const WHOLE = [1];

/** For a quantity that takes no notion of ruin, only the model's own transfer can make the lines one company. */
function ofTotal<Name extends "adjustment-coefficient" | "ruin-transform" | "gerber-shiu">(quantity: Name) {
  return (form: SeveralLines, problem: Problems[Name], ask: Ask): Solutions[Name] | Decline =>
    form.transfer === 1
      ? unlessDeclined(form.total(), (total) => ask(formsOfMarkovModulated(total), quantity, problem))
      : unmetAssumption("a single line, or lines with a transfer of 1");
}

/** With full transfer only the total surplus matters, and that is a compound Poisson process of its own. */
export const totalSurplus: DirectSolver<"severalLines"> = {
  name: "total-surplus",
  method: "exact",
  form: "severalLines",
  horizon: "any",
  assumes:
    "A transfer of 1, or the notion `sum`. The claims of one shock are comonotonic, or they are independent and gamma, of phase type or few-valued",
  algorithm: "The company as one line, whose claim is the total of an event",
  accuracy: "as for one line",
  serves: {
    ...servesRuin((form, problem, ask) =>
      transferOf(problem.notion, form.transfer) === 1
        ? unlessDeclined(form.total(), (total) =>
            ask(formsOfMarkovModulated(total), "ruin-probability", { ...problem, shares: WHOLE }),
          )
        : new Decline("option", 'the notion "sum"'),
    ),
    "adjustment-coefficient": ofTotal("adjustment-coefficient"),
    "ruin-transform": ofTotal("ruin-transform"),
    "gerber-shiu": ofTotal("gerber-shiu"),
  },
};

/** The relative errors of the lines average out under `or`. This leaves a little room for the rounding of that mean. */
const SHARE_OF_TOLERANCE = 0.99;

/** A share is less certain than the curves that it comes from, so those are this many times finer than the tolerance. */
const ALLOCATION_REFINEMENT = 20;

/**
 * Lines that share no shock are independent, so their probabilities of ruin combine by the product rule. An expected time
 * or area in red is a sum over the lines, whatever ties them.
 */
export const lineByLine: DirectSolver<"severalLines"> = {
  name: "line-by-line",
  method: "exact",
  form: "severalLines",
  horizon: "any",
  assumes:
    "For ruin: no common shock, and no transfer or the notion `or` or `and`. For an allocation: the criterion `area-in-red`, or `time-in-red` over an infinite horizon",
  algorithm:
    "Each line on its own. An allocation by area gives equal times in red to the lines that get capital, and one by time gives them equal probabilities of ruin per unit of expected gain",
  accuracy: "as for one line",
  serves: {
    ...servesRuin((form, problem, ask) => {
      const { notion, shares, tolerance = SIX_DIGITS } = problem;
      const transfer = transferOf(notion, form.transfer);
      if (transfer === 1) return NOT_SPECIAL_CASE;
      const isByLine = transfer === 0 || notion === "and";
      if (form.hasCommonShocks || !isByLine)
        return unmetAssumption(`${isByLine ? "" : 'the notion "or" or "and" on '}lines that share no shock`);
      const each = notion === "and" ? tolerance / form.lines.length : SHARE_OF_TOLERANCE * tolerance;
      const curves = askEachLine(form, "ruin-probability", { horizon: problem.horizon, tolerance: each }, ask);
      return unlessDeclined(curves, (lines) => ruinOfIndependentLines(lines, shares, notion, tolerance));
    }),
    ...servesInRed((form, order, problem, ask) =>
      unlessDeclined(askEachLine(form, order === 1 ? "time-in-red" : "area-in-red", problem, ask), (lines) =>
        sumOverLines(lines, problem.shares),
      ),
    ),
    allocation(form, { criterion, horizon, reserve, scale, tolerance = SIX_DIGITS }, ask) {
      if (criterion === "ruin-probability") return new Decline("option", 'the criterion "area-in-red"');
      // Over a finite horizon the time in red need not be convex in the reserve, so equal slopes may be no minimum.
      if (criterion === "time-in-red" && horizon < Infinity)
        return new Decline("option", 'the criterion "area-in-red", or an infinite horizon');
      const curves = [ROUGH, tolerance / ALLOCATION_REFINEMENT].map((within) =>
        criterion === "area-in-red"
          ? askEachLine(form, "time-in-red", { horizon, tolerance: within }, ask)
          : slopesOfTimeInRed(form, within, ask),
      );
      return unlessDeclined(allOrDecline(curves), ([rough, fine]) => () => {
        const { shares, errors } = equalTimes(fine, reserve, scale, equalTimes(rough, reserve, scale));
        return { value: shares, error: errors, warnings: toleranceWarnings(Math.max(...errors), tolerance) };
      });
    },
  },
};

function askEachLine(
  { lines }: SeveralLines,
  quantity: "ruin-probability" | "time-in-red" | "area-in-red",
  { horizon, tolerance }: Problem,
  ask: Ask,
): CurveFunction[] | Decline {
  const problem = { horizon, tolerance, shares: WHOLE, notion: "or" } as const;
  return allOrDecline(lines.map((line) => ask(formsOfMarkovModulated(line), quantity, problem)));
}

/**
 * For each line, how fast its time in red over an infinite horizon falls with its reserve u. That is ψ(u) over the expected
 * gain per unit of time (Biard's thesis, Theorem 0.0.10). It falls with u in its turn, so the time is convex.
 */
function slopesOfTimeInRed(form: SeveralLines, tolerance: number, ask: Ask): CurveFunction[] | Decline {
  const walks = allOrDecline(form.lines.map((line) => formsOfMarkovModulated(line).compoundPoisson()));
  if (walks instanceof Decline) return walks;
  return unlessDeclined(askEachLine(form, "ruin-probability", { horizon: Infinity, tolerance }, ask), (curves) =>
    curves.map((curve, line) => {
      const { meanGain, rate } = walks[line];
      const at: CurveFunction["at"] = (reserves) => {
        const slope = flatCurve(reserves.length);
        addCurve(slope, curve.at(reserves), 1 / (meanGain * rate));
        return slope;
      };
      return { ...curve, at };
    }),
  );
}

/** The probability that every line is ruined under the notion `and`, and otherwise that some line is. */
function ruinOfIndependentLines(
  lines: CurveFunction[],
  shares: readonly number[],
  notion: Notion,
  tolerance: number,
): CurveFunction {
  const at: CurveFunction["at"] = (reserves) => {
    const { value, error } = flatCurve(reserves.length, notion === "and" ? 1 : 0);
    for (const [line, curve] of lines.entries()) {
      const own = curve.at(partOf(reserves, shares[line]));
      own.value.forEach((psi, i) => {
        if (notion === "and") {
          error[i] = error[i] * (psi + own.error[i]) + value[i] * own.error[i];
          value[i] *= psi;
        } else {
          error[i] = (1 - psi + own.error[i]) * error[i] + (1 - value[i]) * own.error[i];
          value[i] += (1 - value[i]) * psi;
        }
        error[i] += 3 * ROUNDING * value[i];
      });
    }
    return { value, error };
  };
  const warnings = lines.flatMap((curve, line) => curve.warnings.map((warning) => `on line ${line}, ${warning}`));
  return { at, warnings, tolerance: lines.some((curve) => curve.tolerance) ? tolerance : undefined };
}
