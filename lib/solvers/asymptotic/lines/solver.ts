/** The first-order solver for ruin of several lines, and for the allocation that minimises it (Biard's thesis, chapter 4). */
import { NOT_SPECIAL_CASE } from "../../../checks/decline.js";
import { lineCount } from "../../../models/forms/process.js";
import { transferOf } from "../../../models/ruin-set.js";
import { servesRuin } from "../../ruin-curves.js";
import type { DirectSolver } from "../../solver.js";
import { leastRuin } from "./allocation.js";
import { oneLargeEvent } from "./ruin.js";

export const multivariateRegularVariation: DirectSolver<"markovModulated"> = {
  name: "multivariate-regular-variation",
  method: "asymptotic",
  form: "markovModulated",
  horizon: "any",
  assumes:
    "Several lines with regularly varying tails, and no environment if the horizon is infinite. For an allocation: the criterion `ruin-probability`",
  algorithm:
    "The probability of one large event, with the tail taken at u. An allocation minimises it to 1e-6, and counts lighter tails too, so that no line with claims is left bare",
  accuracy: "first order",
  serves: {
    ...servesRuin((form, { shares, notion, horizon }) =>
      lineCount(form) > 1 ? oneLargeEvent(form, shares, transferOf(notion, form.transfer), horizon) : NOT_SPECIAL_CASE,
    ),
    allocation: (form, { criterion, reserve, notion, horizon }) =>
      criterion === "ruin-probability"
        ? leastRuin(form, reserve, transferOf(notion, form.transfer) as number, horizon)
        : NOT_SPECIAL_CASE,
  },
};
