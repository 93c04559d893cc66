/** What the continuous laws share. */
import { range } from "../numerics/range.js";
import type { ChangeOfVariable, Distribution } from "./distribution.js";

type Traits = Omit<Distribution, "atoms" | "pieces" | "parts">;

export function continuous(traits: Traits, variable: ChangeOfVariable): Distribution {
  const { min, max, survival, cdf } = traits;
  return { ...traits, atoms: () => [], pieces: [{ weight: 1, min, max, survival, cdf, variable }] };
}

/** A law with P(X > x) = e^-H(x), whose cumulative hazard H has an inverse in closed form. */
interface HazardDefinition extends Omit<Traits, "survival" | "cdf" | "inverseSurvival" | "sample"> {
  /** Called only strictly between the ends of the support. */
  cumulativeHazard(x: number): number;
  inverseCumulativeHazard(hazard: number): number;
  logInverseCumulativeHazard?(hazard: number): number;
}

const HAZARD_LANDMARKS = [-740, -400, -200, -100, -50, -25, -12, -6, -3, ...range(-1, 8), 10, 13, 17, 22, 28, 36, 45];

/** Its chart is z = ln H, which has the same density for every such law. */
export function fromCumulativeHazard({
  cumulativeHazard: hazard,
  inverseCumulativeHazard: inverse,
  logInverseCumulativeHazard: logInverse,
  ...traits
}: HazardDefinition): Distribution {
  const { min, max } = traits;
  const total = (x: number): number => (x <= min ? 0 : x >= max ? Infinity : hazard(x));
  return continuous(
    {
      ...traits,
      survival: (x) => Math.exp(-total(x)),
      cdf: (x) => -Math.expm1(-total(x)),
      inverseSurvival: (p) => inverse(0 - Math.log(p)),
      sample: (random) => inverse(random.exponential()),
    },
    {
      value: (z) => inverse(Math.exp(z)),
      logValue: logInverse && ((z) => logInverse(Math.exp(z))),
      coordinate: (x) => Math.log(total(x)),
      logDensity: (z) => z - Math.exp(z),
      landmarks: HAZARD_LANDMARKS,
    },
  );
}

/** ln(e^x - 1), for x ≥ 0. */
export function logExpm1(x: number): number {
  return x > 40 ? x : Math.log(Math.expm1(x));
}

export const HEAVY_TAIL: Pick<Distribution, "abscissa" | "max"> = { abscissa: 0, max: Infinity };
