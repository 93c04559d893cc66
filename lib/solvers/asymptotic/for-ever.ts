/** Ruin for ever at large reserves, in renewal and threshold models. */
import { excessMoment } from "../../distributions/expectation.js";
import type { RandomWalk } from "../../models/walk.js";
import { sum } from "../../numerics/sum.js";

/** Cramér and Lundberg, for light tails: ψ(u) ~ C e^-Ru. */
export function cramerLundberg(constant: number, exponent: number): (reserve: number) => number {
  return (reserve) => constant * Math.exp(-exponent * reserve);
}

/** Embrechts and Veraverbeke, for heavy tails: ψ(u) ~ E[(B - u)₊] / (cE[A] - E[B]). Light classes drop out. */
export function embrechtsVeraverbeke({ bands, meanGain }: RandomWalk): (reserve: number) => number {
  const index = Math.min(...bands.map(({ claim }) => claim.tailIndex));
  const heaviest = bands.filter(({ claim }) => claim.abscissa === 0 && claim.tailIndex === index);
  return (reserve) =>
    sum(heaviest.map(({ probability, claim }) => probability * excessMoment(claim, reserve))) / meanGain;
}
