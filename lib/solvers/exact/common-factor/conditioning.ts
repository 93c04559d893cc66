/** Ruin as a mean over one factor of a mean over the next, and so on until the claims are independent. */
import { Decline } from "../../../checks/decline.js";
import { Conditional, type ConditionalClaim, type Factor } from "../../../dependence/factor.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { limitedMean } from "../../../distributions/expectation.js";
import type { Forms } from "../../../models/forms/index.js";
import type { Loading } from "../../../models/forms/loading.js";
import { findRoot } from "../../../numerics/roots.js";
import { isAtMost, TIE_TOLERANCE } from "../../../numerics/ties.js";
import type { Book } from "./book.js";
import { FactorMasses, quantileOf } from "./masses.js";
import { type Integrand, isIncreasing, isSummed, MAX_VALUE, meanOver, type Ruin } from "./mean.js";

/** Classes are ranked by the amount that their claims exceed with this probability. */
const RANKING_LEVEL = 1e-4;

/** The kink at a common value of u / k is in the k-th derivative, so past this k it hardly shows. */
const MAX_KINK_ORDER = 3;

/** No grid resolves the premium beside a reserve of this many premiums. A step then counts as a jump, if it is this narrow. */
const FAR = { premiums: 2 ** 13, maxWidth: 1e-3 };

/** The loading vanishes within this relative distance of where it is found to. It is a little more than a tie. */
const BREAK_EVEN_PRECISION = 10 * TIE_TOLERANCE;

/** The probability of a location above this underflows. */
const MAX_LOCATION = 750;

/** A factor with no lower end is searched from its quantile at this level. */
const LOW_LEVEL = 1e-9;

function loadingOfForms(forms: Forms): Loading | Decline {
  const walk = forms.randomWalk();
  return walk instanceof Decline ? forms.markovWalk() : walk;
}

/** Whether independent claims leave a positive loading, so that a large enough reserve makes ruin as rare as one likes. */
export function isLoaded(forms: Forms): boolean {
  const loading = loadingOfForms(forms);
  return !(loading instanceof Decline) && loading.meanGain > 0;
}

export class Conditioning {
  private readonly masses = new Map<Factor, FactorMasses>();
  /** The classes, from the one with the smallest large claims. */
  private readonly ranking: number[];
  private knownEvents: number | undefined;
  readonly start: readonly ConditionalClaim[];

  constructor(
    readonly book: Book,
    readonly horizon: number,
  ) {
    const sizes = book.classes.map(({ claim }) => claim.inverseSurvival(RANKING_LEVEL));
    this.ranking = [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b] || 0);
    this.start = book.classes.map(({ conditional }) => conditional);
  }

  /** About how many claims come by the horizon. With many states it takes a while to find. */
  get events(): number {
    this.knownEvents ??= this.horizon < Infinity ? this.book.events(this.horizon) : Infinity;
    return this.knownEvents;
  }

  /** The mean of `inner` over all the factors. */
  mean(inner: (forms: Forms) => Ruin, isSpent: () => boolean, claims = this.start): Ruin {
    const next = this.next(claims);
    if (!next) return inner(this.book.formsWith(claims as Distribution[]));
    const { factor, given } = next;
    return meanOver(this.massesOf(factor), {
      given: (value) => this.mean(inner, isSpent, given(value)),
      isSpent,
      ...this.kinksOf(factor, given),
    });
  }

  /**
   * The factor to condition on next, if any is left. A mean smooths the kinks of what it is taken over, so the factor that
   * matters most is the innermost, and the others need few nodes.
   */
  next(claims: readonly ConditionalClaim[]): { factor: Factor; given(value: number): ConditionalClaim[] } | undefined {
    const open = this.ranking.flatMap((i) => {
      const claim = claims[i];
      return claim instanceof Conditional ? { i, claim } : [];
    });
    const chosen = open.find(({ claim }) => isSummed(claim.factor) || !isIncreasing(claim.factor)) ?? open[0];
    return (
      chosen && { factor: chosen.claim.factor, given: (value) => claims.with(chosen.i, chosen.claim.given(value)) }
    );
  }

  massesOf(factor: Factor): FactorMasses {
    const masses = this.masses.get(factor) ?? new FactorMasses(factor);
    this.masses.set(factor, masses);
    return masses;
  }

  /** The value that a factor stays below with this probability. */
  quantile(factor: Factor, level: number): number {
    return Math.min(quantileOf(this.massesOf(factor).between(-Infinity, Infinity), level, "below"), MAX_VALUE);
  }

  private lowEnd(factor: Factor): number {
    return factor.min > -Infinity ? factor.min : this.quantile(factor, LOW_LEVEL);
  }

  /** The forms with each remaining factor at its lower end. */
  private mildest(claims: readonly ConditionalClaim[]): Forms {
    const next = this.next(claims);
    return next ? this.mildest(next.given(this.lowEnd(next.factor))) : this.book.formsWith(claims as Distribution[]);
  }

  private kinksOf(
    factor: Factor,
    given: (value: number) => ConditionalClaim[],
  ): Pick<Integrand, "kinks" | "breaks" | "stepWidth"> {
    if (!isIncreasing(factor) || isSummed(factor)) return { kinks: () => [], breaks: () => [], stepWidth: () => 0 };
    const { horizon, book } = this;
    const stepWidth = factor.role === "amount" ? this.stepWidthOf(given) : () => 0;
    const breakEven = horizon === Infinity ? this.breakEven(factor, given) : undefined;
    // At an infinite reserve the probability jumps from 0 to 1, so it needs a node on each side.
    const breaks = (reserve: number): number[] =>
      breakEven ? [breakEven.unloaded, ...(reserve === Infinity ? [breakEven.loaded] : [])] : [];
    const kinks: Integrand["kinks"] = (reserve, from, to, limit) => {
      const found = breaks(reserve);
      /** A common value of `total` / k is the least at which k copies exceed the total. */
      const addParts = (total: number, maxCount: number): void => {
        const first = Math.max(Math.floor(total / to), 1);
        for (let i = 0; i <= limit && first + i <= maxCount; i++) found.push(total / (first + i));
      };
      if (factor.role === "amount" && reserve < Infinity && to > 0) {
        const earned = book.premiums.map((premium) => premium * horizon);
        // While the premium is less than one copy, ruin rises in separate steps, from u / k to (u + cT) / k.
        if (reserve > 0) addParts(reserve, Math.max(MAX_KINK_ORDER, reserve / Math.max(...earned)));
        if (horizon < Infinity && stepWidth(reserve) === 0)
          for (const each of earned) addParts(reserve + each, Infinity);
      }
      return [...new Set(found)].filter((kink) => isBetween(kink, from, to));
    };
    return { kinks, breaks, stepWidth };
  }

  /** The premium and the claims that are not copies blur the step at u / k. This gives by how much, if it is little. */
  private stepWidthOf(given: (value: number) => ConditionalClaim[]): Integrand["stepWidth"] {
    const { book, horizon } = this;
    const earned = horizon * Math.max(...book.premiums);
    const widths = new Map<number, number>();
    const widthAt = (reserve: number): number => {
      const means = given(0).map((claim, i) =>
        limitedMean(claim instanceof Conditional ? book.classes[i].claim : claim, reserve),
      );
      const width = (earned + 2 * this.events * Math.max(...means)) / reserve;
      return width < FAR.maxWidth ? width : 0;
    };
    return (reserve) => {
      if (!(reserve > FAR.premiums * earned)) return 0;
      if (!widths.has(reserve)) widths.set(reserve, widthAt(reserve));
      return widths.get(reserve) as number;
    };
  }

  /** Values of the factor just short of where the loading vanishes, and just past it. From there on, ruin is certain. */
  private breakEven(
    factor: Factor,
    given: (value: number) => ConditionalClaim[],
  ): { loaded: number; unloaded: number } | undefined {
    const deficit = (value: number): number => {
      const loading = loadingOfForms(this.mildest(given(value)));
      return loading instanceof Decline ? 1 : -Math.tanh(loading.meanGain / loading.meanPremium) || 0;
    };
    const isAmount = factor.role === "amount";
    const min = this.lowEnd(factor);
    const max = Math.min(factor.max, isAmount ? MAX_VALUE : MAX_LOCATION);
    if (deficit(min) >= 0) return undefined;
    let low = min;
    let high = Math.min(Math.max(min, this.massesOf(factor).unit || 1), max);
    while (deficit(high) < 0) {
      if (high >= max) return undefined;
      low = high;
      high = Math.min(4 * high, max);
    }
    const root = findRoot(deficit, low, high, isAmount ? 0 : TIE_TOLERANCE);
    const margin = BREAK_EVEN_PRECISION * (isAmount ? root : 1 + Math.abs(root));
    return { loaded: root - margin, unloaded: Math.min(root + margin, max) };
  }
}

function isBetween(value: number, from: number, to: number): boolean {
  return isAtMost(from, value) && isAtMost(value, to);
}
