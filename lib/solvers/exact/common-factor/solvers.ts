/**
 * Ruin when the amounts of each class are independent given common factors: a common value that they copy, the normal factor
 * of the Gaussian copula, the frailty of Gumbel's, a random probability of copying, or the part of a mixture. For factors Θ,
 *
 *   ψ(u) = E[ψ(u | Θ)],
 *
 * and each ψ(u | Θ) is an inner problem for the table. The mean is taken over one factor after another (conditioning.ts), by
 * adaptive interpolation (mean.ts). It goes as far into a factor's tail as the reserve needs, which keeps its relative accuracy.
 * Over an infinite horizon, the factors that leave no positive loading make ruin certain, so their probability is ψ(∞).
 *
 * One factor takes 10 to 200 inner problems, and each further one multiplies that by 10 or more (cost.ts). A curve or a search
 * for a reserve reuses them, and costs a few times as much as one reserve (reserves.ts).
 */
import { type Decline, NOT_SPECIAL_CASE, unlessDeclined, unmetAssumption } from "../../../checks/decline.js";
import { TooLarge, TooSlow } from "../../../checks/refusal.js";
import { MAX_SECONDS } from "../../../checks/work.js";
import { typicalClaim } from "../../../models/forms/process.js";
import { type CurveFunction, curveOf, type Estimate } from "../../../numerics/estimate.js";
import { isAtMost } from "../../../numerics/ties.js";
import { MAX_RESERVE } from "../../optimisers/reserve-search.js";
import { type ReserveProblem, type RuinProblem, SIX_DIGITS } from "../../problems.js";
import { servesRuin } from "../../ruin-curves.js";
import type { Ask, Computations, DirectSolver } from "../../solver.js";
import { type Book, bookOfMarkovModulated, bookOfMarkovRenewal } from "./book.js";
import { Conditioning, isLoaded } from "./conditioning.js";
import { type CostQuery, planFor, totalSeconds } from "./cost.js";
import { asTooLarge, InnerProblems } from "./inner.js";
import { MIN_TOLERANCE, type Ruin, relative } from "./mean.js";
import { ReserveCurve } from "./reserves.js";

/** The default tolerance. Six digits are found instead where they take no more than `SPARE_SECONDS`. */
const FOUR_DIGITS = 1e-4;
const SPARE_SECONDS = 0.5;

/**
 * A tolerance that would take too long is loosened by this factor at a time, up to this limit, and the answer has a warning.
 * Since the tolerance is missed anyway, only this share of the time is spent.
 */
const LOOSENING = { factor: 1.5, max: 0.01, timeShare: 0.6 };

/** No time allowed is enough for more inner problems than this, whatever they are. */
const MAX_PROBLEMS = 1e5;

/** Simulating a required reserve takes several seconds too, so a search steps aside only at this many times the usual limit. */
const SEARCH_ALLOWANCE = 2.5;

/** The quantiles of the factors at which a typical inner problem is sought. The second serves if the first leaves no loading. */
const TYPICAL_LEVELS = [0.5, 1e-6];

/** Nearer to 1, much of a conditional mean lies in amounts that overflow, so the loading cannot be told. */
const MIN_TAIL_INDEX = 1.1;

const NEVER: Estimate = { value: 0, error: 0 };

/** One problem's means. The curves at all tolerances share their inner problems. */
class FactorMixture {
  private readonly ruin: Ruin;
  private readonly floor: Ruin;

  private constructor(
    private readonly problem: RuinProblem,
    private readonly conditioning: Conditioning,
    inner: InnerProblems,
    private readonly seconds: (task: CostQuery) => number,
  ) {
    const isSpent = (): boolean => inner.isSpent;
    this.ruin = lazily(() => conditioning.mean((forms) => inner.ruinOf(forms), isSpent));
    this.floor =
      problem.horizon < Infinity
        ? () => NEVER
        : lazily(() => conditioning.mean((forms) => (isLoaded(forms) ? () => NEVER : inner.ruinOf(forms)), isSpent));
  }

  /** Declines if no solver takes a typical inner problem. */
  static of(book: Book, problem: RuinProblem, ask: Ask): FactorMixture | Decline {
    const { horizon } = problem;
    const conditioning = new Conditioning(book, horizon);
    const inner = new InnerProblems(problem, ask, conditioning);
    // A book with many factors is turned away before its claims are counted.
    if (planFor(conditioning, horizon < Infinity ? 0 : Infinity, TYPICAL_LEVELS[0]).count(LOOSENING.max) > MAX_PROBLEMS)
      return unmetAssumption("fewer classes of claims with a dependence");
    const { events } = conditioning;
    let plan = planFor(conditioning, events, TYPICAL_LEVELS[0]);
    const isBorderline = (index: number, i: number): boolean =>
      index !== book.classes[i].claim.tailIndex && isAtMost(1, index) && index < MIN_TAIL_INDEX;
    if (horizon === Infinity && plan.tailIndices.some((own, i) => own.some((index) => isBorderline(index, i))))
      return unmetAssumption(
        `claims whose tail index, given the common factor, is not between 1 and ${MIN_TAIL_INDEX}`,
      );
    if (horizon === Infinity && !isLoaded(book.formsWith(plan.typical)))
      plan = planFor(conditioning, events, TYPICAL_LEVELS[1]);
    const forms = book.formsWith(plan.typical);
    const seconds = (task: CostQuery): number => {
      const tolerance = Math.max(task.tolerance, MIN_TOLERANCE);
      // No solver declines on account of the tolerance.
      const curve = inner.curveOf(forms, relative(tolerance)) as CurveFunction;
      return totalSeconds(conditioning, plan, { forms, curve }, { ...task, tolerance });
    };
    return unlessDeclined(
      inner.curveOf(forms, relative(FOUR_DIGITS)),
      () => new FactorMixture(problem, conditioning, inner, seconds),
    );
  }

  curve(): CurveFunction {
    const { tolerance = FOUR_DIGITS } = this.problem;
    const at: CurveFunction["at"] = (reserves) => {
      const finite = reserves.filter(Number.isFinite);
      const task = { top: finite.at(-1) ?? 0, reserves: finite.length, tolerance };
      const hasSpare =
        this.problem.tolerance === undefined && this.seconds({ ...task, tolerance: SIX_DIGITS }) <= SPARE_SECONDS;
      const aim = hasSpare ? SIX_DIGITS : this.affordable(task);
      const found = this.reserveCurve(aim).at(finite);
      return curveOf([
        ...found,
        ...Array.from(reserves.subarray(finite.length), () => this.floor(Infinity, relative(aim))),
      ]);
    };
    return {
      at: (reserves) => asTooLarge(() => at(reserves)),
      cost: (top) => this.seconds({ top, reserves: 1, tolerance }),
      warnings: [],
      tolerance,
    };
  }

  /** The curves for a search, at each tolerance. Its cost is judged once, at about the reserve that it will find. */
  searchCurves({ probability, guess, horizon }: ReserveProblem): (tolerance?: number) => CurveFunction {
    const { book, events } = this.conditioning;
    const largest = Math.max(...book.classes.map(({ claim }) => claim.inverseSurvival(probability)));
    const near = guess || Math.min((horizon < Infinity ? Math.max(events / 2, 1) : 1) * largest, MAX_RESERVE);
    const asked = this.problem.tolerance ?? FOUR_DIGITS;
    let best: number | undefined;
    return (tolerance = FOUR_DIGITS) => {
      let curve: ReserveCurve | undefined;
      const warnings: string[] = [];
      const valueAt = (reserve: number): Estimate => {
        if (reserve === Infinity) {
          const floor = this.floor(reserve, relative(this.affordable({ top: 0, reserves: 0, tolerance: asked })));
          if (floor.value > probability)
            warnings.push("with that probability, the dependent amounts leave no positive loading");
          return floor;
        }
        best ??= this.affordable({ top: near, reserves: Infinity, tolerance: asked });
        curve ??= this.reserveCurve(best > asked ? Math.max(tolerance, best) : tolerance);
        return curve.searchAt(reserve);
      };
      return { at: (reserves) => asTooLarge(() => curveOf(Array.from(reserves, valueAt))), warnings, tolerance };
    };
  }

  /** The tolerance, or the nearest that can be met in the time allowed. */
  private affordable(task: CostQuery): number {
    const { isOptional, hasFallback, horizon } = this.problem;
    const { tolerance } = task;
    if (task.reserves === 0 && horizon < Infinity) return tolerance;
    const fits = (aim: number, limit: number): boolean => this.seconds({ ...task, tolerance: aim }) <= limit;
    const optional = (task.reserves === Infinity ? SEARCH_ALLOWANCE : 1) * MAX_SECONDS.optional;
    if (fits(tolerance, isOptional ? optional : MAX_SECONDS.required)) return tolerance;
    for (let aim = tolerance; !hasFallback && aim < LOOSENING.max; ) {
      aim = Math.min(LOOSENING.factor * aim, LOOSENING.max);
      if (fits(aim, (aim < LOOSENING.max ? LOOSENING.timeShare : 1) * MAX_SECONDS.required)) return aim;
    }
    throw new (hasFallback ? TooSlow : TooLarge)(
      `this is too large to compute exactly: the mean over the common factors would pass the limit of about ${MAX_SECONDS.required} s; ` +
        'use a larger tolerance, fewer classes of claims with a dependence, or method "simulation" with a horizon',
    );
  }

  private reserveCurve(tolerance: number): ReserveCurve {
    const { classes, hasFixedWaits } = this.conditioning.book;
    const isSmooth = !hasFixedWaits && classes.every(({ claim }) => !claim.hasAtoms);
    return new ReserveCurve(this.ruin, Math.max(tolerance, MIN_TOLERANCE), { unit: typicalClaim(classes), isSmooth });
  }
}

function lazily(build: () => Ruin): Ruin {
  let ruin: Ruin | undefined;
  return (reserve, accuracy) => {
    ruin ??= build();
    return ruin(reserve, accuracy);
  };
}

function servesBook<Form>(bookOf: (form: Form) => Book | Decline): Computations<Form> {
  const mixtureOf = (form: Form, problem: RuinProblem, ask: Ask): FactorMixture | Decline =>
    unlessDeclined(bookOf(form), (book) => asTooLarge(() => FactorMixture.of(book, problem, ask)));
  return {
    "ruin-probability": (form, problem, ask) =>
      unlessDeclined(mixtureOf(form, problem, ask), (mixture) => mixture.curve()),
    "required-reserve": (form, problem, ask) =>
      unlessDeclined(mixtureOf(form, problem, ask), (mixture) => {
        const curveTo = mixture.searchCurves(problem);
        const search = servesRuin<Form>((_, { tolerance }) => curveTo(tolerance))["required-reserve"];
        return search?.(form, problem, ask) ?? NOT_SPECIAL_CASE;
      }),
  };
}

const COMMON_FACTOR = {
  method: "exact",
  horizon: "any",
  assumes: "Amounts that are `comonotonic`, `bll`, `gaussian` or `gumbel`, or a mixture of those and independence",
  accuracy: "tolerance",
} as const;

export const commonFactor: DirectSolver<"markovRenewal"> = {
  ...COMMON_FACTOR,
  name: "common-factor",
  form: "markovRenewal",
  algorithm: "The mean, over each class's common factor, of ruin with independent amounts, by adaptive quadrature",
  serves: servesBook(bookOfMarkovRenewal),
};

export const modulatedCommonFactor: DirectSolver<"markovModulated"> = {
  ...COMMON_FACTOR,
  name: "modulated-common-factor",
  form: "markovModulated",
  assumes: `One line. ${COMMON_FACTOR.assumes}`,
  algorithm: "The same, with a factor for each state that has a dependence",
  serves: servesBook(bookOfMarkovModulated),
};
