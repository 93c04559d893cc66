/** What the continuous distributions share. */
import type { Random } from "../numerics/random.js";
import { range } from "../numerics/range.js";
import type { ChangeOfVariable, Distribution } from "./distribution.js";

interface ContinuousDefinition extends Omit<Distribution, "atoms" | "pieces" | "parts" | "hasAtoms" | "atomsTiedWith"> {
  /** The logarithm of the density. It is called only at finite points of the support, the ends included. */
  logDensity(x: number): number;
}

/** It completes `definition` in place. Copying it would take a tenth of the time of a quick answer. */
export function continuous(definition: ContinuousDefinition, variable: ChangeOfVariable): Distribution {
  const { min, max, survival, cdf, logDensity } = definition;
  const density = (x: number): number => (x < min || x > max || x === Infinity ? 0 : Math.exp(logDensity(x)));
  return Object.assign(definition, {
    atoms: () => [],
    pieces: [{ weight: 1, min, max, survival, cdf, density, variable }],
    hasAtoms: false,
    atomsTiedWith: () => [],
  });
}

/** A distribution with P(X > x) = e^-H(x), whose cumulative hazard H has an inverse in closed form. */
interface HazardDefinition
  extends Omit<ContinuousDefinition, "survival" | "cdf" | "inverseSurvival" | "sample" | "costs"> {
  /** H(x). It is called only strictly between the ends of the support. */
  cumulativeHazard(x: number): number;
  inverseCumulativeHazard(h: number): number;
  /** The logarithm of the inverse, for a tail so heavy that the inverse itself overflows. */
  logInverseCumulativeHazard?(h: number): number;
}

/** Values of ln H. They reach from where the cdf underflows to far past where the survival function does. */
const HAZARD_LANDMARKS = [-740, -400, -200, -100, -50, -25, -12, -6, -3, ...range(-1, 8), 10, 13, 17, 22, 28, 36, 45];

/** H(X) is a unit exponential variable, so the variable of integration z = ln H has one density for all of these. */
export function fromCumulativeHazard(definition: HazardDefinition): Distribution {
  const {
    min,
    max,
    cumulativeHazard,
    inverseCumulativeHazard: inverse,
    logInverseCumulativeHazard: logInverse,
  } = definition;
  const total = (x: number): number => (x <= min ? 0 : x >= max ? Infinity : cumulativeHazard(x));
  return continuous(
    Object.assign(definition, {
      survival: (x: number) => Math.exp(-total(x)),
      cdf: (x: number) => -Math.expm1(-total(x)),
      inverseSurvival: (p: number) => inverse(0 - Math.log(p)),
      sample: (random: Random) => inverse(random.exponential()),
      costs: { sample: 1, inverse: 1 },
    }),
    {
      value: (z) => inverse(Math.exp(z)),
      logValue: logInverse && ((z) => logInverse(Math.exp(z))),
      coordinate: (x) => Math.log(total(x)),
      logDensity: (z) => z - Math.exp(z),
      landmarks: HAZARD_LANDMARKS,
    },
  );
}

/** Past this x, adding 1 to e^x changes no digit of a double. */
export const ONE_IS_LOST = 40;

/** ln(e^x - 1), for x ≥ 0. */
export function logExpm1(x: number): number {
  return x > ONE_IS_LOST ? x : Math.log(Math.expm1(x));
}

/** ln(x^power), which is 0 for a power of 0 even at x = 0. */
export function logPower(x: number, power: number): number {
  return power === 0 ? 0 : power * Math.log(x);
}

export const HEAVY_TAIL: Pick<Distribution, "abscissa" | "max"> = { abscissa: 0, max: Infinity };
