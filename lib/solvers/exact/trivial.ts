/** Solvers for the cases in which the answer is known without any computation. */
import { NOT_SPECIAL_CASE } from "../../checks/decline.js";
import { describeNoLoading, hasLoading } from "../../models/forms/loading.js";
import { hasUnboundedLoss } from "../../models/forms/markov-walk.js";
import { lineCount } from "../../models/forms/process.js";
import { isRuinImpossible } from "../../models/forms/random-walk.js";
import { transferOf } from "../../models/ruin-set.js";
import { constantCurve } from "../../numerics/estimate.js";
import { servesInRed, servesRuin } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";

export const zeroHorizon: DirectSolver<"process"> = {
  name: "zero-horizon",
  method: "exact",
  servesWhileSolvent: true,
  form: "process",
  horizon: "any",
  assumes: "A horizon of 0",
  algorithm: "No claim can come, so the value is 0",
  accuracy: "none",
  serves: {
    ...servesRuin((_, { horizon }) => (horizon === 0 ? constantCurve(0) : NOT_SPECIAL_CASE)),
    ...servesInRed((_, __, { horizon }) => (horizon === 0 ? constantCurve(0) : NOT_SPECIAL_CASE)),
  },
};

export const neverRedWhileSolvent: DirectSolver<"process"> = {
  name: "never-red-while-solvent",
  method: "exact",
  servesEveryMethod: true,
  servesWhileSolvent: true,
  form: "process",
  horizon: "any",
  assumes: "The option `whileSolvent`, and one line or no claims",
  algorithm: "No line can be in red while the company is solvent, so the value is 0",
  accuracy: "none",
  serves: servesInRed((process, _, { whileSolvent }) =>
    whileSolvent && (lineCount(process) === 1 || process.classes.every(({ claim }) => claim.max === 0))
      ? constantCurve(0)
      : NOT_SPECIAL_CASE,
  ),
};

export const sureOutcome: DirectSolver<"randomWalk"> = {
  name: "sure-outcome",
  method: "exact",
  form: "randomWalk",
  horizon: "any",
  assumes: "No claim can exceed the premium earned before it, or there is no positive loading",
  algorithm: "In the first case the value is 0. In the second, ultimate ruin is certain",
  accuracy: "none",
  serves: {
    ...servesRuin((walk, { horizon }) => {
      if (isRuinImpossible(walk)) return constantCurve(0);
      return horizon < Infinity || hasLoading(walk) ? NOT_SPECIAL_CASE : constantCurve(1, [describeNoLoading(walk)]);
    }),
    ...servesInRed((walk) => (isRuinImpossible(walk) ? constantCurve(0) : NOT_SPECIAL_CASE)),
  },
};

export const certainRuin: DirectSolver<"markovWalk"> = {
  name: "certain-ruin",
  method: "exact",
  form: "markovWalk",
  horizon: "infinite",
  assumes: "No positive loading in the long run",
  algorithm: "Ultimate ruin is certain",
  accuracy: "none",
  serves: servesRuin((walk) =>
    !hasLoading(walk) && hasUnboundedLoss(walk) ? constantCurve(1, [describeNoLoading(walk)]) : NOT_SPECIAL_CASE,
  ),
};

export const equalSplit: DirectSolver<"process"> = {
  name: "equal-split",
  method: "exact",
  servesEveryMethod: true,
  servesWhileSolvent: true,
  form: "process",
  horizon: "any",
  assumes: "One line, no claims, or ruin of the total surplus",
  algorithm: "Every split is optimal, and the equal one is given",
  accuracy: "none",
  serves: {
    allocation(process, { horizon, criterion, notion }) {
      const lines = lineCount(process);
      const hasNoClaims = horizon === 0 || process.classes.every(({ claim }) => claim.max === 0);
      const isPooled = criterion === "ruin-probability" && transferOf(notion, process.transfer) === 1;
      if (!(lines === 1 || hasNoClaims || isPooled)) return NOT_SPECIAL_CASE;
      const why = hasNoClaims ? "no claim can come" : "with full transfer only the total matters";
      return () => ({
        value: new Array<number>(lines).fill(1 / lines),
        error: new Array<number>(lines).fill(0),
        warnings: lines > 1 ? [`${why}, so every split is optimal. The equal one is given`] : [],
      });
    },
  },
};
