import { z } from "zod";
import { magnitude, record, shapeField } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { incompleteGamma, logGammaWeight } from "../numerics/gamma.js";
import { partition, range } from "../numerics/range.js";
import { expm1MinusX, logGammaPeak } from "../numerics/special.js";
import { continuous, logPower } from "./continuous.js";
import type { Distribution, DistributionFamily, DistributionFunctions } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";
import { INVERSION_COST, invertSurvival } from "./invert.js";
import { erlangPhases } from "./phases.js";

/** The gamma distribution, with density rate^shape x^(shape - 1) exp(-rate x) / Γ(shape) for x > 0. */
export interface Gamma {
  /** Says which distribution this is. */
  kind: "gamma";
  /** The shape, from 0.001 to 1e8. A whole number gives the Erlang distribution, which is of phase type. */
  shape: number;
  /** One over the scale. The mean is shape / rate. */
  rate: number;
}

/**
 * The gamma distribution, with density rate^shape x^(shape - 1) exp(-rate x) / Γ(shape) for x > 0.
 *
 * @example
 * distribution(gamma({ shape: 2, rate: 4 })).variance; // 0.125
 */
export function gamma(fields: Omit<Gamma, "kind">): Gamma {
  return withKind("gamma", fields);
}

/** @internal */
export const gammaFamily: DistributionFamily<Gamma> = {
  schema: () =>
    record(
      { kind: z.literal("gamma"), shape: shapeField, rate: magnitude },
      { scale: 'Give "rate", which is one over the scale' },
    ),
  distribution: ({ shape, rate }) => (shape === 1 ? exponentialDistribution(rate) : gammaDistribution(shape, rate)),
  rescale: (data, factor) => ({ ...data, rate: data.rate / factor }),
};

/** @internal The variable of integration is z = ln(x / mean). */
export function gammaDistribution(shape: number, rate: number): Distribution {
  const mean = shape / rate;
  const unit = incompleteGamma(shape);
  const functions: DistributionFunctions = {
    min: 0,
    max: Infinity,
    survival: (x) => unit.survival(rate * x),
    cdf: (x) => unit.cdf(rate * x),
  };
  const logPeak = logGammaPeak(shape);
  return continuous(
    {
      key: () => `gamma ${shape} ${rate}`,
      mean,
      variance: () => mean / rate,
      tailIndex: Infinity,
      abscissa: rate,
      cumulant: (r) => -shape * Math.log1p(-r / rate),
      convolutionPower: (count) => gammaDistribution(count * shape, rate),
      phases: Number.isInteger(shape) ? erlangPhases(shape, rate) : undefined,
      logDensity: (x) =>
        x > 0 ? logGammaWeight(shape, rate * x, logPeak) - Math.log(x) : Math.log(rate) + logPower(0, shape - 1),
      inverseSurvival: (p) => invertSurvival(functions, p, mean),
      sample: (random) => random.gamma(shape) / rate,
      // The series of the incomplete gamma function has about √shape terms.
      costs: { sample: 2, inverse: INVERSION_COST * (2 + Math.sqrt(shape) / 2) },
      ...functions,
    },
    {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => Math.log(x / mean),
      logDensity: (z) => logPeak - shape * expm1MinusX(z),
      landmarks: landmarksFor(shape),
    },
  );
}

const DISTANCES = [0, ...range(0, 20).flatMap((power) => [-(2 ** power), 2 ** power])].sort((a, b) => a - b);

/** Break points at doubling distances from where the density of z starts to fall. */
function landmarksFor(shape: number): number[] {
  const width = 1 / Math.sqrt(Math.max(shape, 1));
  const centre = Math.max(0, -Math.log(shape));
  // On the left the density is about e^(shape z), which has underflowed by e^-750, or it is 40 deviations out.
  const first = -40 * width - 750 / shape;
  // On the right there is room for a weight e^rx whose r is within rounding of the rate.
  const last = centre + 45;
  return partition(
    first,
    last,
    DISTANCES.map((distance) => centre + distance * width),
  );
}
