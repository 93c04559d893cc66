/** The time that a Markov chain takes to end: P(X > x) = initial · e^(generator x) · 1. */
import { z } from "zod";
import { record, sameLength, WHEN_SOUND, weights } from "../checks/fields.js";
import { generatorField, rowDeficit } from "../checks/generator.js";
import { dot, leavingRates, type Resolvent, resolvent } from "../numerics/markov-chain.js";
import { MatrixExponential, StateProbabilities } from "../numerics/matrix-exponential.js";
import { aliasSampler, type Random } from "../numerics/random.js";
import { partition, range } from "../numerics/range.js";
import { normalized } from "../numerics/sum.js";
import { continuous } from "./continuous.js";
import type { Distribution, DistributionFamily, DistributionFunctions, PhaseRepresentation } from "./distribution.js";
import { invertSurvival } from "./invert.js";
import { MAX_PHASES } from "./phases.js";

export interface PhaseType {
  kind: "phase-type";
  /** The chance of starting in each phase. */
  initial: readonly number[];
  /** The rates between phases. What a row's sum falls short of 0 is the rate of ending from that phase. */
  generator: readonly (readonly number[])[];
}

export function phaseType(fields: Omit<PhaseType, "kind">): PhaseType {
  return { kind: "phase-type", ...fields };
}

/** @internal */
export const phaseTypeFamily: DistributionFamily<PhaseType> = {
  schema: () =>
    record({ kind: z.literal("phase-type"), initial: weights, generator: generatorField(MAX_PHASES, false) })
      .superRefine(sameLength("initial", "generator"))
      .superRefine((data, context) => {
        if (!resolvent(phasesOf(data), 0)) {
          context.addIssue({
            code: "custom",
            path: ["generator"],
            message: "a chain that ends, whichever phase it reaches",
          });
        }
      }, WHEN_SOUND),
  distribution: (data) => phaseTypeDistribution(phasesOf(data)),
};

/** Phases that are never reached are left out, since a slow one would pass for the law's tail. */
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

/** @internal Its chart is z = ln(x / mean). */
export function phaseTypeDistribution(phases: PhaseRepresentation): Distribution {
  const { size, initial, exits } = phases;
  const ones = new Float64Array(size).fill(1);
  /** (E[e^rX] - 1) / r. */
  const growth = (r: number): number => {
    const at = resolvent(phases, r);
    return at ? dot(initial, at.right(ones)) : Infinity;
  };
  const mean = growth(0);
  const leaving = leavingRates(phases);
  const abscissa = abscissaOf(phases, Math.min(...leaving));
  const trajectory = new StateProbabilities(new MatrixExponential(phases), initial);
  const [alive, ended, density] = [ones, [...ones.map(() => 0), 1], exits].map((column) => trajectory.along(column));
  const tails: DistributionFunctions = {
    min: 0,
    max: Infinity,
    survival: (x) => (x <= 0 ? 1 : Math.min(alive(x), 1)),
    cdf: (x) => (x <= 0 ? 0 : Math.min(ended(x), 1)),
  };
  const first = -Math.log(mean * Math.max(...leaving));
  const last = Math.log((800 + 2 * size) / (mean * abscissa));
  const early = [-400, -200, -100, -50, -25, -12, -6, -3].map((step) => first + step);
  return continuous(
    {
      ...tails,
      mean,
      tailIndex: Infinity,
      abscissa,
      cumulant: (r) => {
        const gain = r * growth(r);
        return gain > -0.5
          ? Math.log1p(gain)
          : Math.log(dot(initial, (resolvent(phases, r) as Resolvent).right(exits)));
      },
      phases: { count: size, build: () => phases },
      inverseSurvival: (p) => invertSurvival(tails, p, mean),
      sample: walker(phases, leaving),
    },
    {
      value: (z) => mean * Math.exp(z),
      coordinate: (x) => Math.log(x / mean),
      logDensity: (z) => z + Math.log(mean * density(mean * Math.exp(z))),
      landmarks: partition(first - 740, last, [...early, ...range(first - 1, last, Math.min(1, 4 / Math.sqrt(size)))]),
    },
  );
}

/** The least r at which the resolvent diverges. It is `most` unless the chain can return to a phase. */
function abscissaOf(phases: PhaseRepresentation, max: number): number {
  let low = max * (1 - 1e-13);
  let high = max;
  while (!resolvent(phases, low)) [low, high] = [low / 16, low];
  if (high === max) return max;
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (resolvent(phases, middle)) low = middle;
    else high = middle;
  }
  return high;
}

function walker(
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
