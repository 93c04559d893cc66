/** The gamma law, with density in proportion to x^(shape - 1) e^(-rate x). A whole shape makes it Erlang's law. */
import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { incompleteGamma } from "../numerics/gamma.js";
import { partition, range } from "../numerics/range.js";
import { expm1MinusX, logGammaPeak } from "../numerics/special.js";
import { continuous } from "./continuous.js";
import type { Distribution, DistributionFamily, DistributionFunctions } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";
import { invertSurvival } from "./invert.js";
import { erlangPhases } from "./phases.js";

export interface Gamma {
  kind: "gamma";
  shape: number;
  rate: number;
}

export function gamma(fields: Omit<Gamma, "kind">): Gamma {
  return { kind: "gamma", ...fields };
}

/** @internal */
export const gammaFamily: DistributionFamily<Gamma> = {
  schema: () =>
    record(
      { kind: z.literal("gamma"), shape: shapeField, rate: magnitude },
      { scale: 'Give "rate", which is one over the scale' },
    ),
  distribution: ({ shape, rate }) => (shape === 1 ? exponentialDistribution(rate) : gammaDistribution(shape, rate)),
};

/** @internal Its chart is z = ln(x / mean). */
export function gammaDistribution(shape: number, rate: number): Distribution {
  const mean = shape / rate;
  const unit = incompleteGamma(shape);
  const tails: DistributionFunctions = {
    min: 0,
    max: Infinity,
    survival: (x) => unit.survival(rate * x),
    cdf: (x) => unit.cdf(rate * x),
  };
  const logPeak = logGammaPeak(shape);
  const width = 1 / Math.sqrt(Math.max(shape, 1));
  const centre = Math.max(0, -Math.log(shape));
  // The right end leaves room for weights such as e^rx with r close to the rate.
  const steps = [0, ...range(0, 20).flatMap((power) => [-(2 ** power), 2 ** power])].map(
    (step) => centre + step * width,
  );
  return continuous(
    {
      ...tails,
      mean,
      tailIndex: Infinity,
      abscissa: rate,
      cumulant: (r) => -shape * Math.log1p(-r / rate),
      phases: Number.isInteger(shape) ? erlangPhases(shape, rate) : undefined,
      inverseSurvival: (p) => invertSurvival(tails, p, mean),
      sample: (random) => random.gamma(shape) / rate,
    },
    {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => Math.log(x / mean),
      logDensity: (z) => logPeak - shape * expm1MinusX(z),
      landmarks: partition(-40 * width - 750 / shape, centre + 45, steps),
    },
  );
}
