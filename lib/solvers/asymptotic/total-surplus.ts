/** With full transfer only the total surplus matters, so the formulas for one line serve, for light tails too. */
import { NOT_SPECIAL_CASE, unlessDeclined } from "../../checks/decline.js";
import { formsOfMarkovModulated } from "../../models/forms/index.js";
import { transferOf } from "../../models/ruin-set.js";
import { servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";

export const totalSurplusFormula: DirectSolver<"severalLines"> = {
  name: "total-surplus-formula",
  method: "asymptotic",
  form: "severalLines",
  horizon: "any",
  assumes: "What `total-surplus` assumes",
  algorithm: "The formula for one line, whose claim is the total of an event",
  accuracy: "first order",
  serves: servesRuin((form, problem, ask) =>
    transferOf(problem.notion, form.transfer) === 1
      ? unlessDeclined(form.total(), (total) =>
          ask(formsOfMarkovModulated(total), "ruin-probability", { ...problem, shares: [1] }),
        )
      : NOT_SPECIAL_CASE,
  ),
};
