/**
 * A distribution whose scores are moved and narrowed. For a standard distribution G, the score of an amount x is
 * G⁻¹(F(x)). The new amount is the one whose score is location + scale × E, where E has the distribution G. So its
 * distribution function is G((G⁻¹(F(x)) - location) / scale). Its atoms and the ends of its support stay where they were.
 */
import { partition } from "../numerics/range.js";
import { atomic } from "./atomic.js";
import type { Distribution, DistributionFunctions } from "./distribution.js";
import { expectation, varianceByQuadrature } from "./expectation.js";
import { invertCdf } from "./invert.js";
import { mix } from "./mixture.js";

/** A continuous distribution on the whole line. Each tail has functions of its own, which keep their relative accuracy. */
export interface StandardScore {
  name: string;
  cdf(score: number): number;
  survival(score: number): number;
  inverseCdf(p: number): number;
  inverseSurvival(p: number): number;
  logDensity(score: number): number;
  /** Break points for quadrature, as in `ChangeOfVariable`. */
  landmarks: readonly number[];
  /** The γ for which ln P(E > x) is asymptotically in proportion to x^γ. */
  tailOrder: number;
}

export interface Rescoring {
  standard: StandardScore;
  location: number;
  scale: number;
}

/** Below this probability, a quantile is found from the cdf, since 1 - p has lost too many digits of p. */
const MIN_COMPLEMENT = 1e-3;

/** Integrals leave out the amounts above this, and those in either tail of the original distribution beyond this probability. */
const MAX_AMOUNT = 1e300;
const MIN_PROBABILITY = 1e-305;

/** A part of the distribution that has less probability than this is too near underflow to be scaled up, and is dropped. */
const MIN_WEIGHT = 1e-300;

/** The new survival function is the old one to this power, up to a factor that varies more slowly. */
function tailPower({ standard, scale }: Pick<Rescoring, "standard" | "scale">): number {
  return scale ** -standard.tailOrder;
}

export function rescored(claim: Distribution, rescoring: Rescoring): Distribution {
  const { standard, location, scale } = rescoring;
  const latentAt = (x: number, atomAbove = 0): number => (scoreOf(claim, standard, x, atomAbove) - location) / scale;
  const atoms = claim.atoms();
  const weightAt = new Map(atoms.map(({ value, weight }) => [value, weight]));
  const cuts = partition(-Infinity, Infinity, [
    ...weightAt.keys(),
    ...claim.pieces.flatMap(({ min, max }) => [min, max]),
  ]);

  // Each atom, and each stretch between two cuts, takes the probability of its own range of E.
  const atomWeights: number[] = [];
  const stretches: AtomFreeStretch[] = [];
  let from = -Infinity;
  for (let i = 1; i < cuts.length; i++) {
    const min = cuts[i - 1];
    const max = cuts[i];
    const atom = weightAt.get(max) ?? 0;
    if (claim.pieces.some((piece) => piece.min < max && piece.max > min)) {
      const to = Math.max(latentAt(max, atom), from);
      const weight = probabilityBetween(standard, from, to);
      if (weight > MIN_WEIGHT) stretches.push({ min, max, from, to, weight });
      from = to;
    }
    if (atom > 0) {
      const to = Math.max(latentAt(max), from);
      atomWeights.push(probabilityBetween(standard, from, to));
      from = to;
    }
  }
  const atomsWeight = atomWeights.reduce((total, weight) => total + weight, 0);
  const values = atoms.map(({ value }) => value);
  const parts = stretches.map((stretch) => rescoredStretch(claim, rescoring, stretch));
  if (atomsWeight > 0) parts.push(atomic(values, atomWeights));
  return mix([...stretches.map(({ weight }) => weight), atomsWeight], parts);
}

/** The score of x. If an atom at x is given, it counts as above x. */
function scoreOf(claim: Distribution, standard: StandardScore, x: number, atomAbove = 0): number {
  if (x >= claim.max && atomAbove === 0) return Infinity;
  const survival = claim.survival(x) + atomAbove;
  return survival < 0.5
    ? standard.inverseSurvival(survival)
    : standard.inverseCdf(Math.max(claim.cdf(x) - atomAbove, 0));
}

/** P(`from` < E ≤ `to`), from the tail that keeps its digits. */
function probabilityBetween({ cdf, survival }: StandardScore, from: number, to: number): number {
  if (!(from < to)) return 0;
  return Math.max(from > 0 ? survival(from) - survival(to) : cdf(to) - cdf(from), 0);
}

/** The amounts from `min` to `max`, among which there is no atom. They come from the E between `from` and `to`. */
interface AtomFreeStretch {
  min: number;
  max: number;
  from: number;
  to: number;
  weight: number;
}

/** The new distribution, given that the amount lies in the stretch. Integrals run over E. */
function rescoredStretch(claim: Distribution, rescoring: Rescoring, stretch: AtomFreeStretch): Distribution {
  const { standard, location, scale } = rescoring;
  const { min, max, from, to, weight } = stretch;
  const typical = min || (max < Infinity ? max : claim.mean < Infinity ? claim.mean : 1);
  const value = (latent: number): number => {
    const score = location + scale * latent;
    const below = standard.cdf(score);
    const x =
      below >= MIN_COMPLEMENT
        ? claim.inverseSurvival(standard.survival(score))
        : below > MIN_PROBABILITY
          ? invertCdf(claim, below, typical)
          : min;
    return Math.min(Math.max(x, min), max);
  };
  const coordinate = (x: number): number =>
    x <= min ? from : x >= max ? to : Math.min(Math.max((scoreOf(claim, standard, x) - location) / scale, from), to);
  const functions: DistributionFunctions = {
    min,
    max,
    survival: (x) => Math.min(probabilityBetween(standard, coordinate(x), to) / weight, 1),
    cdf: (x) => Math.min(probabilityBetween(standard, from, coordinate(x)) / weight, 1),
  };
  const logWeight = Math.log(weight);
  const logDensity = (latent: number): number => standard.logDensity(latent) - logWeight;
  const density = (x: number): number => {
    const latent = coordinate(x);
    if (!(x > min && x < max && Number.isFinite(latent))) return 0;
    const original = claim.pieces.reduce((total, piece) => total + piece.weight * piece.density(x), 0);
    return Math.exp(Math.log(original / scale) + logDensity(latent) - standard.logDensity(location + scale * latent));
  };
  const inverseSurvival = (p: number): number => {
    const above = standard.survival(to) + p * weight;
    if (above < 0.5) return value(standard.inverseSurvival(above));
    return value(standard.inverseCdf(standard.cdf(from) + (1 - p) * weight));
  };

  const lastScore = standard.inverseSurvival(Math.max(claim.survival(MAX_AMOUNT), MIN_PROBABILITY));
  const first = Math.max(from, standard.landmarks[0]);
  const last = Math.max(Math.min(to, (lastScore - location) / scale), first);
  const variable = { value, coordinate, logDensity, landmarks: partition(first, last, standard.landmarks) };
  // Only the last stretch has a tail.
  const power = max < Infinity ? Infinity : tailPower(rescoring);
  const distribution: Distribution = {
    ...functions,
    key: () => `rescored ${standard.name} ${location} ${scale} ${min} (${claim.key()})`,
    mean: Infinity,
    variance: () => varianceByQuadrature(distribution),
    tailIndex: power * claim.tailIndex,
    abscissa: max < Infinity ? Infinity : power * claim.abscissa,
    inverseSurvival,
    sample: (random) => inverseSurvival(random.uniform()),
    costs: { sample: 3 + claim.costs.inverse, inverse: 2 + claim.costs.inverse },
    atoms: () => [],
    pieces: [{ ...functions, weight: 1, density, variable }],
    hasAtoms: false,
    atomsTiedWith: () => [],
  };
  if (distribution.tailIndex > 1) {
    const leftOut = probabilityBetween(standard, last, to) / weight;
    const kept = expectation(distribution, (_, logWeight, logX) => Math.exp(logWeight + logX)).value;
    distribution.mean = kept + (leftOut && leftOut * Math.min(value(last), MAX_AMOUNT));
  }
  return distribution;
}
