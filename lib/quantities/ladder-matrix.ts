/** The objects that Albrecher, Boxma and Ivanovs name: the ladder matrix Λ, det F, and the terms of their formula (1). */
import { check } from "../checks/check.js";
import { amount, choice, record } from "../checks/fields.js";
import { Refusal } from "../checks/refusal.js";
import { unlessLoaded } from "../models/forms/loading.js";
import type { RandomWalk } from "../models/forms/random-walk.js";
import type { Model } from "../models/index.js";
import { generatorOf } from "../numerics/markov-chain.js";
import { claimPhasesOf } from "../solvers/exact/phase-type/claim-phases.js";
import { expansionOf, sumOfTerms, type Term } from "../solvers/exact/phase-type/expansion.js";
import { type Ladder, ladderOf } from "../solvers/exact/phase-type/ladder.js";
import { ruinCurve, untilted } from "../solvers/exact/phase-type/ladder-curves.js";
import {
  characteristicDeterminant,
  MAX_SPECTRAL_PHASES,
  spectralLadder,
} from "../solvers/exact/phase-type/spectral.js";
import { required } from "./no-solver.js";
import { phaseTypeWalk } from "./phase-type-walk.js";

/** The matrix-exponential form of ultimate ruin: ψ(u) = initial · exp(matrix u) · 1. */
export interface LadderMatrix {
  /** Λ, as rows, with the phases of the classes of claims in order. A class that no wait can pick has none. */
  matrix: number[][];
  /** For each phase, the probability that the surplus ever falls below its starting level, with a claim in that phase. */
  initial: number[];
  /** A cautious estimate of the largest absolute error in `initial`. The spectral method's is its distance from the iteration. */
  error: number;
  /** The steps that the iteration took. It is 0 for the spectral method, and for the compound Poisson model's closed form. */
  steps: number;
}

/** Ultimate ruin as a sum of exponential terms. */
export interface RuinExpansion {
  /** ψ(u) is the sum of coefficient × u^power × exp(-exponent u) over these. The slowest term comes first. */
  terms: Term[];
  /** The largest relative distance between that sum and the iteration's ψ, at reserves from 0 to 10 / R. */
  discrepancy: number;
}

/** The reserves at which an expansion is checked, times the adjustment coefficient. */
const CHECK_POINTS = Float64Array.of(0, 0.01, 0.1, 0.3, 1, 3, 10);

/** An expansion that is further than this from the iteration has lost too many digits to be of use. */
const MAX_DISCREPANCY = 1e-4;

const optionsSchema = record({ by: choice(["iteration", "spectrum"]).optional() });

/**
 * The ladder matrix Λ of a model with phase-type claims. It is the generator of the phase that a claim is in as it takes
 * the surplus below each new level, so that ψ(u) = initial · exp(Λu) · 1.
 *
 * @example
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * ladderMatrix(model).matrix.length; // 2
 */
export function ladderMatrix(
  model: Model,
  options: {
    /** Fixed-point iteration, which is the default, or the zeros of det F, which serve up to 60 phases. */
    by?: "iteration" | "spectrum";
  } = {},
): LadderMatrix {
  const { by } = check(optionsSchema, options, "options");
  if (by === "spectrum") return bySpectrum(...spectralProblem(model));
  const ladder = ladderOf(phaseTypeWalk(model, "the ladder matrix"));
  const { row, matrix } = untilted(ladder);
  return { matrix, initial: row, error: ladder.relative * Math.max(...row) + ladder.absolute, steps: ladder.steps };
}

/**
 * Ultimate ruin as a sum of exponential terms, for phase-type claims: formula (1) of Albrecher, Boxma and Ivanovs. The
 * terms come from the spectral method, and their sum is checked against the iteration.
 *
 * @example
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * // The slowest exponent is the adjustment coefficient.
 * ruinExpansion(model).terms[0].exponent.re; // 0.084130...
 */
export function ruinExpansion(model: Model): RuinExpansion {
  const [walk, ladder] = spectralProblem(model);
  const { initial, matrix } = bySpectrum(walk, ladder);
  const terms = expansionOf(initial, matrix);
  const reserves = CHECK_POINTS.map((point) => point / ladder.root.value);
  const { value } = ruinCurve(ladder)(reserves);
  const discrepancy = Math.max(...reserves.map((u, i) => Math.abs(sumOfTerms(terms, u) / value[i] - 1)));
  if (discrepancy < MAX_DISCREPANCY) return { terms, discrepancy };
  throw new Refusal(
    "the terms of ψ cancel too much in doubles at these parameters; use ruinProbability, which does not need them",
  );
}

/**
 * The function θ ↦ det F(θ) of Albrecher, Boxma and Ivanovs, section 3, for θ ≥ 0 and phase-type claims. Its positive zeros
 * are the real exponents of ultimate ruin.
 *
 * @example
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * characteristicFunction(model)(0.5); // -0.022555...
 */
export function characteristicFunction(model: Model): (theta: number) => number {
  const walk = phaseTypeWalk(model, "det F", MAX_SPECTRAL_PHASES);
  const claims = claimPhasesOf(walk);
  return (theta) => characteristicDeterminant(walk, claims, check(amount, theta, "theta"));
}

/**
 * The left side of Kwan and Yang's equation, as a function of θ: (θ - μ₂)(λ + θc - μ₁c) + λ(μ₂ - μ₁) exp(-(λ + θc)a). The
 * model has premium c, exponential waits of rate λ, one threshold a, and exponential claims of rates μ₁ and μ₂. It is
 * det F(θ) (λ + θc) / θ in closed form (Albrecher, Boxma and Ivanovs, Example 3.1).
 *
 * @example
 * const claims = [exponential({ rate: 1 }), exponential({ rate: 1 / 3 })];
 * const model = threshold({ premium: 2, wait: exponential({ rate: 1 }), thresholds: [1], claims });
 * kwanYangEquation(model)(1); // 0.63347...
 */
export function kwanYangEquation(model: Model): (theta: number) => number {
  const { premium, wait, bands } = phaseTypeWalk(model, "Kwan and Yang's equation");
  const [rate, short, long] = [wait, ...bands.map(({ claim }) => claim)].map((each) => each.exponentialRate);
  if (!(rate && short && long && bands.length === 2)) {
    throw new Refusal(
      "Kwan and Yang's equation needs exponential waits, one threshold and two exponential claim distributions; use characteristicFunction",
    );
  }
  return (theta) => {
    const decay = rate + check(amount, theta, "theta") * premium;
    return (theta - long) * (decay - short * premium) + rate * (long - short) * Math.exp(-decay * bands[0].waits.to);
  };
}

function spectralProblem(model: Model): [RandomWalk, Ladder] {
  const walk = phaseTypeWalk(model, "the spectral method", MAX_SPECTRAL_PHASES);
  return [walk, ladderOf(required(unlessLoaded(walk) ?? walk, "the spectral method"))];
}

function bySpectrum(walk: RandomWalk, ladder: Ladder): LadderMatrix {
  const { claims } = ladder;
  const matrix = spectralLadder(walk, claims, ladder.root.value);
  // Λ = T + t a, so a can be read off any row whose exit rate t is not 0. The largest loses the fewest digits.
  const i = claims.exits.indexOf(Math.max(...claims.exits));
  const initial = generatorOf(claims)[i].map((rate, j) => (matrix[i][j] - rate) / claims.exits[i]);
  const { row } = untilted(ladder);
  const error = Math.max(...row.map((entry, j) => Math.abs(entry - initial[j]) + ladder.relative * entry));
  return { matrix, initial, error, steps: 0 };
}
