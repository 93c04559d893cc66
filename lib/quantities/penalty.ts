/** Penalties at ruin as plain data, so that a file or a slider can state one. */
import { z } from "zod";
import { amount, between, choice, list, magnitude, oneOf, record, WHEN_SOUND } from "../checks/fields.js";
import type { PenaltyFunction } from "../solvers/problems.js";

const MAX_EXPONENT = 50;
const MAX_FACTORS = 20;

interface OfOneAmount {
  /**
   * The amount y that the penalty is a function of: the deficit at ruin, the surplus just before ruin, or the claim that
   * causes ruin, which is their sum. The default is the deficit. The other two need the compound Poisson model.
   */
  of?: "deficit" | "surplus" | "claim";
}

interface PowerPenalty extends OfOneAmount {
  /** The penalty is y^exponent, which gives a discounted moment. */
  kind: "power";
  /** From 0 to 50. */
  exponent: number;
}

interface ExponentialPenalty extends OfOneAmount {
  /** The penalty is exp(-rate y), which gives a Laplace transform. */
  kind: "exponential";
  /** It is 0 or more. */
  rate: number;
}

interface IndicatorPenalty extends OfOneAmount {
  /** The penalty is 1 if min < y ≤ max, and 0 otherwise, which gives a probability. */
  kind: "indicator";
  /** The default is 0. */
  min?: number;
  /** By default there is no upper end. */
  max?: number;
}

interface LayerPenalty extends OfOneAmount {
  /** The penalty is min((y - deductible)₊, limit): what a guarantee fund with these terms would pay. */
  kind: "layer";
  /** The default is 0. */
  deductible?: number;
  /** By default there is no limit. */
  limit?: number;
}

interface ProductPenalty {
  /** The penalty is the product of its factors, which gives a joint moment or a joint probability. */
  kind: "product";
  /** Up to 20 penalties. */
  factors: readonly Penalty[];
}

/** What ruin costs, for the Gerber-Shiu function, as plain data: for example `{ kind: "power", exponent: 1 }`, the deficit. */
export type Penalty = PowerPenalty | ExponentialPenalty | IndicatorPenalty | LayerPenalty | ProductPenalty;

const of = choice(["deficit", "surplus", "claim"]).optional();

/** @internal */
export const penaltySchema: z.ZodType<Penalty> = oneOf("kind", {
  power: record({ kind: z.literal("power"), exponent: between(0, MAX_EXPONENT), of }),
  exponential: record({ kind: z.literal("exponential"), rate: amount, of }),
  indicator: record({ kind: z.literal("indicator"), min: amount.optional(), max: magnitude.optional(), of }).refine(
    ({ min = 0, max = Infinity }) => min < max,
    { path: ["max"], error: "above min", ...WHEN_SOUND },
  ),
  layer: record({ kind: z.literal("layer"), deductible: amount.optional(), limit: magnitude.optional(), of }),
  product: record({
    kind: z.literal("product"),
    factors: list(
      z.lazy(() => penaltySchema),
      MAX_FACTORS,
    ),
  }),
});

/** The penalty as a function of its one amount, and the amounts at which it jumps, bends or changes its scale. */
function shapeOf(penalty: Exclude<Penalty, ProductPenalty>): { at(y: number): number; breaks: number[] } {
  switch (penalty.kind) {
    case "power":
      return { at: (y) => y ** penalty.exponent, breaks: [] };
    case "exponential":
      // A steep exponential is a narrow peak at 0, which quadrature finds only if it is told where to look.
      return { at: (y) => Math.exp(-penalty.rate * y), breaks: [1, 8, 64].map((folds) => folds / penalty.rate) };
    case "indicator": {
      const { min = 0, max = Infinity } = penalty;
      return { at: (y) => Number((y > min || min === 0) && y <= max), breaks: [min, max] };
    }
    case "layer": {
      const { deductible = 0, limit = Infinity } = penalty;
      return { at: (y) => Math.min(Math.max(y - deductible, 0), limit), breaks: [deductible, deductible + limit] };
    }
  }
}

/** @internal */
export function penaltyFunctionOf(penalty: Penalty): PenaltyFunction {
  if (penalty.kind === "product") {
    const factors = penalty.factors.map(penaltyFunctionOf);
    const breaksIn = (amount: keyof PenaltyFunction["breaks"]): number[] =>
      factors.flatMap(({ breaks }) => breaks[amount]);
    return {
      at: (surplus, deficit) => factors.reduce((product, { at }) => product * at(surplus, deficit), 1),
      usesSurplus: factors.some(({ usesSurplus }) => usesSurplus),
      breaks: { deficit: breaksIn("deficit"), surplus: breaksIn("surplus"), claim: breaksIn("claim") },
    };
  }
  const { of = "deficit" } = penalty;
  const { at, breaks } = shapeOf(penalty);
  return {
    at: (surplus, deficit) => at(of === "deficit" ? deficit : of === "surplus" ? surplus : surplus + deficit),
    usesSurplus: of !== "deficit",
    breaks: { ...NO_BREAKS, [of]: breaks.filter((y) => y > 0 && y < Infinity) },
  };
}

/** @internal */
export const NO_BREAKS: PenaltyFunction["breaks"] = { deficit: [], surplus: [], claim: [] };
