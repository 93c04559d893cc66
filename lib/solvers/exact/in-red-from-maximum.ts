/**
 * The expected time and area in red of a compound Poisson model over an infinite horizon. Let M be the maximal aggregate
 * loss, so that ψ(u) = P(M > u). They are then E[(M - u)₊^k] / (k! (c - λμ)) for k = 1 and 2, where c - λμ is the expected
 * gain per unit of time. These are the differentiation theorems of Biard's thesis, section 3.2, integrated.
 */
import type { CompoundPoisson } from "../../models/forms/compound-poisson.js";
import type { CurveFunction } from "../../numerics/estimate.js";
import type { RedOrder } from "../problems.js";

/** `excessMoment` gives E[(M - u)₊^k] / k! for k = `order`. */
export function inRedFromMaximum(
  { meanGain, meanGainError, rate }: CompoundPoisson,
  order: RedOrder,
  excessMoment: CurveFunction["at"],
): CurveFunction["at"] {
  const gain = meanGain * rate;
  // At a thin loading the result goes like a power of the gain, which magnifies the gain's own rounding error.
  const conditioning = ((order + 2) * meanGainError) / meanGain;
  return (reserves) => {
    const { value, error } = excessMoment(reserves);
    return {
      value: value.map((each) => each / gain),
      error: error.map((each, i) => (each + conditioning * value[i]) / gain),
    };
  };
}
