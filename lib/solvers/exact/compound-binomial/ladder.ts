/**
 * The ladder heights of the compound Markov binomial model. After a period with a claim, the surplus first falls
 * below its present level by exactly k with probability
 *
 *   g(k) = (π f(k + 1) + q (1 - π) P(X > k)) / (p (1 - π) + π P(X > 1)),   k = 1, 2, ...
 *
 * These are the coefficients in Heilpern's formula (4). They sum to less than 1 when the loading is positive.
 */
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { findRoot } from "../../../numerics/roots.js";
import { logSinhc } from "../../../numerics/special.js";
import { Sum, sum } from "../../../numerics/sum.js";

export interface LadderHeights {
  /** g(k) = onMass f(k + 1) + onTail P(X > k). */
  onMass: number;
  onTail: number;
  /** 1 - Σ g(k). */
  defect: number;
  /** One for each atom above 1: it has f(last + 1) = mass, and the atoms' tail is `tail` for k from first to last. */
  runs: { first: number; last: number; mass: number; tail: number }[];
  /** One for each geometric part: it adds weight × ratio^k to g(k). */
  fading: { ratio: number; weight: number }[];
}

export function ladderHeightsOf({ q, p, correlation, meanGain }: OccurrenceChain, claim: LatticeClaim): LadderHeights {
  const divisor = p * (1 - correlation) + correlation * claim.aboveOne;
  const onMass = correlation / divisor;
  const onTail = (q * (1 - correlation)) / divisor;
  const runs = claim.atoms
    .filter(({ value }) => value > 1)
    .map(({ value, weight }, i, atoms) => ({
      first: i ? atoms[i - 1].value : 1,
      last: value - 1,
      mass: weight,
      tail: 0,
    }));
  const tail = new Sum();
  for (let i = runs.length - 1; i >= 0; i--) runs[i].tail = tail.add(runs[i].mass);
  const fading = claim.geometrics.map(({ ratio, weight }) => ({
    ratio,
    weight: weight * (onMass * (1 - ratio) + onTail),
  }));
  return { onMass, onTail, defect: ((1 - correlation) * meanGain) / divisor, runs, fading };
}

/** The exponent R at which ψ finally decays, and for each geometric part its distance -ln(ratio) - R from the pole. */
export interface Decay {
  rate: number;
  gaps: number[];
}

/** Solves Σ g(k) (e^Rk - 1) = defect. In this form every term is positive, so a thin loading loses no digits. */
export function decayOf({ onMass, onTail, defect, runs, fading }: LadderHeights): Decay {
  const poles = fading.map(({ ratio }) => -Math.log(ratio));
  const pole = Math.min(...poles);
  const balance = ({ rate, gaps }: Decay): number => {
    const gain = new Sum();
    for (const { first, last, mass, tail } of runs) {
      const length = last - first + 1;
      const logMean = (rate * (first + last)) / 2 + logSinhc((rate * length) / 2) - logSinhc(rate / 2);
      gain.add(onMass * mass * Math.expm1(rate * last) + onTail * tail * length * Math.expm1(logMean));
    }
    fading.forEach(({ ratio, weight }, i) => {
      gain.add((weight * ratio * Math.expm1(rate)) / ((1 - ratio) * -Math.expm1(-gaps[i])));
    });
    return gain.value < Infinity ? (gain.value - defect) / (gain.value + defect) : 1;
  };
  const atRate = (rate: number): Decay => ({ rate, gaps: poles.map((each) => each - rate) });
  const atGap = (gap: number): Decay => ({ rate: pole - gap, gaps: poles.map((each) => each - pole + gap) });

  // With rare claims the root hugs the nearest pole, and only its distance from there can be held in a double.
  if (fading.length > 0 && balance(atRate(pole / 2)) < 0) {
    return atGap(findRoot((gap) => balance(atGap(gap)), 0, pole / 2));
  }
  let high = fading.length > 0 ? pole / 2 : 1 / runs[runs.length - 1].last;
  while (balance(atRate(high)) < 0) high *= 2;
  return atRate(findRoot((rate) => balance(atRate(rate)), 0, high));
}

/** A bound on the expected number of ladder steps that pass `level`: 2 level / E[min(step, level)] (Erickson). */
export function stepsToPass({ onMass, onTail, runs, fading }: LadderHeights, level: number): number {
  const cappedMean = (cap: number): number =>
    sum(
      runs.map(({ last, mass }) => {
        const top = Math.min(last, cap);
        return mass * (onMass * top + onTail * ((top * (top + 1)) / 2 + (last - top) * cap));
      }),
    ) + sum(fading.map(({ ratio, weight }) => (weight * ratio * (1 - ratio ** cap)) / (1 - ratio) ** 2));
  return Math.min(level, 2 * level * (cappedMean(1) / cappedMean(level) || 1));
}
