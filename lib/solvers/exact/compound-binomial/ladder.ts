/**
 * The ladder heights of the compound Markov binomial model. After a period with a claim, the surplus first falls
 * below its present level by exactly k with probability
 *
 *   g(k) = (π f(k + 1) + q (1 - π) P(X > k)) / (p (1 - π) + π P(X > 1)),   k = 1, 2, ...
 *
 * Here X is a claim, f its probability mass function, q = 1 - p the probability of a claim, and π the correlation of
 * neighbouring periods. These are the coefficients in Heilpern's formula (4). They sum to less than 1 when the loading
 * is positive.
 */
import type { LatticeClaim, OccurrenceChain } from "../../../models/forms/compound-binomial.js";
import { findRoot } from "../../../numerics/roots.js";
import { logSinhc } from "../../../numerics/special.js";
import { Sum, sum } from "../../../numerics/sum.js";

export interface LadderHeights {
  /** g(k) = onMass f(k + 1) + onSurvival P(X > k). */
  onMass: number;
  onSurvival: number;
  /** 1 - Σ g(k). */
  defect: number;
  /**
   * One for each atom above 1, which lies at `last` + 1 and has this `mass`. For k from `first` to `last`, the atoms above
   * k have the total mass `survival`.
   */
  runs: { first: number; last: number; mass: number; survival: number }[];
  /** One for each geometric part: it adds weight × ratio^k to g(k). */
  geometrics: { ratio: number; weight: number }[];
}

export function ladderHeightsOf({ q, p, correlation, meanGain }: OccurrenceChain, claim: LatticeClaim): LadderHeights {
  const divisor = p * (1 - correlation) + correlation * claim.aboveOne;
  const onMass = correlation / divisor;
  const onSurvival = (q * (1 - correlation)) / divisor;
  const runs = claim.atoms
    .filter(({ value }) => value > 1)
    .map(({ value, weight }, i, atoms) => ({
      first: i ? atoms[i - 1].value : 1,
      last: value - 1,
      mass: weight,
      survival: 0,
    }));
  const survival = new Sum();
  for (let i = runs.length - 1; i >= 0; i--) runs[i].survival = survival.add(runs[i].mass);
  const geometrics = claim.geometrics.map(({ ratio, weight }) => ({
    ratio,
    weight: weight * (onMass * (1 - ratio) + onSurvival),
  }));
  return { onMass, onSurvival, defect: ((1 - correlation) * meanGain) / divisor, runs, geometrics };
}

/** The adjustment coefficient R, and its distance -ln(ratio) - R from the pole of each geometric part. */
export interface Decay {
  rate: number;
  poleDistances: number[];
}

/** Solves Lundberg's equation as Σ g(k) (e^Rk - 1) = defect. Every term is positive, so a small loading loses no digits. */
export function decayOf({ onMass, onSurvival, defect, runs, geometrics }: LadderHeights): Decay {
  const poles = geometrics.map(({ ratio }) => -Math.log(ratio));
  const pole = Math.min(...poles);
  const balance = ({ rate, poleDistances }: Decay): number => {
    const total = new Sum();
    for (const { first, last, mass, survival } of runs) {
      const length = last - first + 1;
      const logMean = (rate * (first + last)) / 2 + logSinhc((rate * length) / 2) - logSinhc(rate / 2);
      total.add(onMass * mass * Math.expm1(rate * last) + onSurvival * survival * length * Math.expm1(logMean));
    }
    geometrics.forEach(({ ratio, weight }, i) => {
      total.add((weight * ratio * Math.expm1(rate)) / ((1 - ratio) * -Math.expm1(-poleDistances[i])));
    });
    return total.value < Infinity ? (total.value - defect) / (total.value + defect) : 1;
  };
  const atRate = (rate: number): Decay => ({ rate, poleDistances: poles.map((each) => each - rate) });
  const atDistance = (distance: number): Decay => ({
    rate: pole - distance,
    poleDistances: poles.map((each) => each - pole + distance),
  });

  // With rare claims the root is so close to the nearest pole that only its distance from there keeps any digits.
  if (geometrics.length > 0 && balance(atRate(pole / 2)) < 0) {
    return atDistance(findRoot((distance) => balance(atDistance(distance)), 0, pole / 2));
  }
  let high = geometrics.length > 0 ? pole / 2 : 1 / runs[runs.length - 1].last;
  while (balance(atRate(high)) < 0) high *= 2;
  return atRate(findRoot((rate) => balance(atRate(rate)), 0, high));
}

/** Erickson's upper bound on the expected number of ladder heights H that it takes to pass `level`: 2 level / E[min(H, level)]. */
export function stepsToPass({ onMass, onSurvival, runs, geometrics }: LadderHeights, level: number): number {
  const cappedMean = (cap: number): number =>
    sum(
      runs.map(({ last, mass }) => {
        const top = Math.min(last, cap);
        return mass * (onMass * top + onSurvival * ((top * (top + 1)) / 2 + (last - top) * cap));
      }),
    ) + sum(geometrics.map(({ ratio, weight }) => (weight * ratio * (1 - ratio ** cap)) / (1 - ratio) ** 2));
  return Math.min(level, 2 * level * (cappedMean(1) / cappedMean(level) || 1));
}
