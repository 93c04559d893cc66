/** What the continuous laws share. */
import { range } from "../numerics/range.js";
import type { Chart, Distribution } from "./distribution.js";

type Traits = Omit<Distribution, "atoms" | "pieces" | "parts">;

export function continuous(traits: Traits, chart: Chart): Distribution {
  const { least, most, tail, head } = traits;
  return { ...traits, atoms: () => [], pieces: [{ weight: 1, least, most, tail, head, chart }] };
}

/** A law with P(X > x) = e^-H(x), whose cumulative hazard H has an inverse in closed form. */
interface HazardLaw extends Omit<Traits, "tail" | "head" | "exceeded" | "sample"> {
  /** Called only strictly between the ends of the support. */
  hazard(x: number): number;
  inverse(hazard: number): number;
  logInverse?(hazard: number): number;
}

const HAZARD_LANDMARKS = [-740, -400, -200, -100, -50, -25, -12, -6, -3, ...range(-1, 8), 10, 13, 17, 22, 28, 36, 45];

/** Its chart is z = ln H, which has the same density for every such law. */
export function byHazard({ hazard, inverse, logInverse, ...traits }: HazardLaw): Distribution {
  const { least, most } = traits;
  const total = (x: number): number => (x <= least ? 0 : x >= most ? Infinity : hazard(x));
  return continuous(
    {
      ...traits,
      tail: (x) => Math.exp(-total(x)),
      head: (x) => -Math.expm1(-total(x)),
      exceeded: (p) => inverse(0 - Math.log(p)),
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

export const HEAVY: Pick<Distribution, "abscissa" | "most"> = { abscissa: 0, most: Infinity };
