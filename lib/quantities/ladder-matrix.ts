/** The objects that Albrecher, Boxma and Ivanovs name: the ladder matrix Λ, det F, and the terms of formula (1). */
import { check } from "../checks/check.js";
import { amount, choice, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import type { Model } from "../models/index.js";
import { poissonRate, type RandomWalk } from "../models/walk.js";
import { generatorOf } from "../numerics/markov-chain.js";
import { expansionOf, sumOfTerms, type Term } from "../solvers/exact/phase-type/expansion.js";
import { claimPhasesOf, type Ladder, ladderOf, payoffCurve, untilted } from "../solvers/exact/phase-type/ladder.js";
import {
  characteristicDeterminant,
  MAX_SPECTRAL_PHASES,
  spectralLadder,
} from "../solvers/exact/phase-type/spectral.js";
import { phaseTypeWalk } from "./walk-model.js";

export interface LadderMatrix {
  /** Λ, with the phases of the classes in order. A class that no wait can pick has none. */
  matrix: number[][];
  /** The row a, with ψ(u) = a e^(Λu) 1. */
  initial: number[];
  /** A bound on the error of any entry of `initial`. For the spectral method, it rests on the distance from the iteration. */
  error: number;
  /** The steps that the iteration took. It is 0 for the spectral method, and for Poisson arrivals' closed form. */
  steps: number;
}

export interface RuinExpansion {
  /** ψ(u) is the sum of coefficient × u^power × e^(-exponent u). The slowest term comes first. */
  terms: Term[];
  /** The largest relative distance between that sum and the iteration's ψ, at reserves from 0 to 10 / R. */
  discrepancy: number;
}

const optionsSchema = record({ by: choice(["iteration", "spectrum"]).optional() });

/** The generator of the phase in which a claim first passes each level, for phase-type claims. */
export function ladderMatrix(model: Model, options: { by?: "iteration" | "spectrum" } = {}): LadderMatrix {
  const { by } = check(optionsSchema, options, "options");
  if (by === "spectrum") return bySpectrum(...spectralProblem(model));
  const ladder = ladderOf(phaseTypeWalk(model, "the ladder matrix"));
  const { row, matrix } = untilted(ladder);
  return { matrix, initial: row, error: ladder.relative * Math.max(...row) + ladder.absolute, steps: ladder.steps };
}

/** Ruin for ever as a sum of exponentials, by the spectral method, and checked against the iteration. */
export function ruinExpansion(model: Model): RuinExpansion {
  const [walk, ladder] = spectralProblem(model);
  const { initial, matrix } = bySpectrum(walk, ladder);
  const terms = expansionOf(initial, matrix);
  const reserves = Float64Array.of(0, 0.01, 0.1, 0.3, 1, 3, 10).map((depth) => depth / ladder.root.value);
  const { value } = payoffCurve(
    ladder,
    ladder.h.map(() => 1),
  )(reserves);
  const discrepancy = Math.max(...reserves.map((u, i) => Math.abs(sumOfTerms(terms, u) / value[i] - 1)));
  if (discrepancy < 1e-4) return { terms, discrepancy };
  throw new Refusal(
    "the terms of ψ cancel too much in doubles at these parameters. ruinProbability does not need them",
  );
}

/** det F(θ), for θ ≥ 0. Its positive zeros are the real exponents of ψ. */
export function characteristicFunction(model: Model): (theta: number) => number {
  const walk = phaseTypeWalk(model, "det F", MAX_SPECTRAL_PHASES);
  const claims = claimPhasesOf(walk);
  return (theta) => characteristicDeterminant(walk, claims, check(amount, theta, "theta"));
}

/**
 * The left side of Kwan and Yang's equation (Example 3.1), for exponential waits, one threshold a and exponential claims:
 * (θ - μ₂)(λ + θc - μ₁c) + λ(μ₂ - μ₁) e^(-(λ + θc)a). It is det F(θ) (λ + θc) / θ, in closed form.
 */
export function kwanYangEquation(model: Model): (theta: number) => number {
  const { premium, wait, bands } = phaseTypeWalk(model, "Kwan and Yang's equation");
  const [rate, short, long] = [wait, ...bands.map(({ claim }) => claim)].map(poissonRate);
  if (!(rate && short && long && bands.length === 2)) {
    throw new Refusal("Kwan and Yang's equation needs exponential waits, one threshold and two exponential claim laws");
  }
  return (theta) => {
    const fading = rate + check(amount, theta, "theta") * premium;
    return (theta - long) * (fading - short * premium) + rate * (long - short) * Math.exp(-fading * bands[0].waits.to);
  };
}

function spectralProblem(model: Model): [RandomWalk, Ladder] {
  const { warnings, ...walk } = phaseTypeWalk(model, "the spectrum of the ladder matrix", MAX_SPECTRAL_PHASES);
  if (warnings.length > 0) throw new Refusal(`the spectral method does not apply: ${warnings[0]}`);
  return [walk, ladderOf(walk)];
}

function bySpectrum(walk: RandomWalk, ladder: Ladder): LadderMatrix {
  const { claims } = ladder;
  const matrix = spectralLadder(walk, claims, ladder.root.value);
  const i = claims.exits.indexOf(Math.max(...claims.exits));
  const initial = generatorOf(claims)[i].map((rate, j) => (matrix[i][j] - rate) / claims.exits[i]);
  const { row } = untilted(ladder);
  const error = Math.max(...row.map((entry, j) => Math.abs(entry - initial[j]) + ladder.relative * entry));
  return { matrix, initial, error, steps: 0 };
}
