import { z } from "zod";
import { record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { generatorField, rowDeficit } from "../checks/generator.js";
import { withKind } from "../checks/with-kind.js";
import { dot, leavingRates, type Resolvent, resolvent } from "../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../numerics/matrix-exponential.js";
import { aliasSampler, type Random } from "../numerics/random.js";
import { partition, range } from "../numerics/range.js";
import { normalized } from "../numerics/sum.js";
import { continuous } from "./continuous.js";
import type { Distribution, DistributionFamily, DistributionFunctions, PhaseRepresentation } from "./distribution.js";
import { exponentialDistribution } from "./exponential.js";
import { INVERSION_COST, invertSurvival } from "./invert.js";
import { MAX_PHASES } from "./phases.js";

/**
 * A phase-type distribution, which is that of the time until a Markov chain is absorbed: P(X > x) = initial ·
 * exp(generator x) · 1.
 */
export interface PhaseType {
  /** Says which distribution this is. */
  kind: "phase-type";
  /** The probability of starting in each phase. They sum to 1. */
  initial: readonly number[];
  /**
   * The sub-intensity matrix, as rows. Entry (i, j) is the rate from phase i to phase j, and minus the sum of row i is
   * the rate of absorption from phase i.
   */
  generator: readonly (readonly number[])[];
}

/**
 * A phase-type distribution, which is that of the time until a Markov chain is absorbed: P(X > x) = initial ·
 * exp(generator x) · 1.
 *
 * @example
 * const twoStages = phaseType({ initial: [1, 0], generator: [[-2, 2], [0, -4]] });
 * distribution(twoStages).mean; // 0.75
 */
export function phaseType(fields: Omit<PhaseType, "kind">): PhaseType {
  return withKind("phase-type", fields);
}

/** @internal */
export const phaseTypeFamily: DistributionFamily<PhaseType> = {
  schema: () =>
    record({ kind: z.literal("phase-type"), initial: weights, generator: generatorField(MAX_PHASES, false) })
      .superRefine(sameLength("initial", "generator"))
      .superRefine((data, context) => {
        if (resolvent(phasesOf(data), 0)) return;
        const message = "a chain that ends, whichever phase it reaches";
        context.addIssue({ code: "custom", path: ["generator"], message });
      }, WHEN_SOUND),
  distribution: (data) => phaseTypeDistribution(phasesOf(data)),
  rescale: (data, factor) => ({ ...data, generator: data.generator.map((row) => row.map((rate) => rate / factor)) }),
};

/** Phases that are never reached are left out, since a slow one would be taken for the distribution's tail. */
function phasesOf({ initial, generator }: Omit<PhaseType, "kind">): PhaseRepresentation {
  const reached = new Set(initial.flatMap((probability, i) => (probability > 0 ? i : [])));
  for (const i of reached) for (const [j, rate] of generator[i].entries()) if (rate > 0) reached.add(j);
  const kept = [...reached].sort((a, b) => a - b);
  return {
    size: kept.length,
    rates: Float64Array.from(kept.flatMap((i) => kept.map((j) => (i === j ? 0 : generator[i][j])))),
    exits: Float64Array.from(kept, (i) => rowDeficit(generator[i])),
    initial: Float64Array.from(normalized(kept.map((i) => initial[i]))),
  };
}

/** @internal The variable of integration is z = ln(x / mean). */
export function phaseTypeDistribution(phases: PhaseRepresentation): Distribution {
  const { size, initial, exits, rates } = phases;
  const ones = new Float64Array(size).fill(1);
  /** (E[e^rX] - 1) / r, which is the mean at r = 0. */
  const growth = (r: number): number => {
    const at = resolvent(phases, r);
    return at ? dot(initial, at.right(ones)) : Infinity;
  };
  const mean = growth(0);
  const timesSpent = resolvent(phases, 0) as Resolvent;
  const leaving = leavingRates(phases);
  const abscissa = abscissaOf(phases, Math.min(...leaving));
  const states = new StateProbabilities(new MatrixExponential(phases), initial);
  const survival = states.along(ones);
  const cdf = states.along([...ones.map(() => 0), 1]);
  const density = states.along(exits);
  const functions: DistributionFunctions = {
    min: 0,
    max: Infinity,
    survival: (x) => (x <= 0 ? 1 : Math.min(survival(x), 1)),
    cdf: (x) => (x <= 0 ? 0 : Math.min(cdf(x), 1)),
  };
  // If every phase is absorbed at the same rate, it does not matter which one the chain is in.
  const exponentialRate = exits.every((exit) => exit === exits[0]) ? exits[0] : undefined;
  const expectedJumps = dot(timesSpent.left(initial), leaving);
  return continuous(
    {
      ...functions,
      key: exponentialRate
        ? exponentialDistribution(exponentialRate).key
        : () => `phase-type ${initial} ${rates} ${exits}`,
      mean,
      variance: () => 2 * dot(initial, timesSpent.right(timesSpent.right(ones))) - mean ** 2,
      tailIndex: Infinity,
      abscissa,
      exponentialRate,
      cumulant: (r) => {
        const gain = r * growth(r);
        return gain > -0.5
          ? Math.log1p(gain)
          : Math.log(dot(initial, (resolvent(phases, r) as Resolvent).right(exits)));
      },
      phases: { count: size, build: () => phases },
      logDensity: (x) => Math.log(density(x)),
      inverseSurvival: (p) => invertSurvival(functions, p, mean),
      sample: absorptionSampler(phases, leaving),
      costs: { sample: 1 + 2 * expectedJumps, inverse: INVERSION_COST * (3 + size) },
    },
    {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => Math.log(x / mean),
      logDensity: (z) => z + Math.log(mean * density(mean * Math.exp(z))),
      landmarks: landmarksFor(size, mean * Math.max(...leaving), mean * abscissa),
    },
  );
}

/** `fastest` and `slowest` are the rates at which the density changes near 0 and far out, in units of one over the mean. */
function landmarksFor(size: number, fastest: number, slowest: number): number[] {
  const first = -Math.log(fastest);
  // The density has underflowed by e^-800, even with a factor of x for each phase.
  const last = Math.log((800 + 2 * size) / slowest);
  // Before `first` the density of z falls at least like e^z, so it needs few break points until it underflows.
  const early = [-400, -200, -100, -50, -25, -12, -6, -3].map((distance) => first + distance);
  // No peak is narrower than that of the Erlang distribution, whose standard deviation in z is 1 / √size.
  const spacing = Math.min(1, 4 / Math.sqrt(size));
  return partition(first - 740, last, [...early, ...range(first - 1, last, spacing)]);
}

/** The smallest r at which the resolvent diverges, by bisection. It is `slowest` unless the chain can return to a phase. */
function abscissaOf(phases: PhaseRepresentation, slowest: number): number {
  let low = slowest * (1 - 1e-13);
  let high = slowest;
  while (!resolvent(phases, low)) [low, high] = [low / 16, low];
  if (high === slowest) return slowest;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (resolvent(phases, middle)) low = middle;
    else high = middle;
  }
  return high;
}

/** Follows the chain from phase to phase until it is absorbed. */
function absorptionSampler(
  { size, initial, rates, exits }: PhaseRepresentation,
  leaving: Float64Array,
): (random: Random) => number {
  const start = aliasSampler(initial);
  const moves = Array.from(exits, (exit, i) => aliasSampler([...rates.subarray(i * size, (i + 1) * size), exit]));
  return (random) => {
    let time = 0;
    for (let phase = start(random); phase < size; phase = moves[phase](random))
      time += random.exponential() / leaving[phase];
    return time;
  };
}
