/**
 * Importance sampling of single draws. An amount is drawn by inversion from a uniform level, and a small level makes it
 * large. A boosted level is e^(-depth E) for a unit exponential E, which reaches far into the tail. Each level is boosted
 * only with some probability, so that the likelihood ratios stay bounded (a defensive mixture).
 */
import type { Draws } from "../../dependence/structure.js";
import type { Distribution } from "../../distributions/distribution.js";
import type { Random } from "../../numerics/random.js";

/** Sums of a million such amounts still fit in a double. */
export const MAX_AMOUNT = 1e300;

/** No level is below e to minus this, which is about 1e-300. */
const MAX_CUMULATIVE_HAZARD = 690;

/** A depth of 1 is no boost at all. */
const MIN_DEPTH = 2;

export class BoostedDraws implements Draws {
  /** The likelihood ratio of the path's shared draws: those that bear on several events, such as a copula's factor. */
  weight = 1;
  /** For the present event's own draws: their density if this were the boosted event, over their true density. */
  ratio = 1;
  /** The probability that each own draw is boosted, if its event is the boosted one. */
  ownProbability = 0;
  isBoosted = false;
  /** Whether the present dependence holds within one event, so that even its shared draws are that event's own. */
  isPerEvent = false;

  /** Without `boostsValues`, only a copula's factor is boosted, and no amount. */
  constructor(
    readonly random: Random,
    private readonly depth: number,
    private readonly sharedProbability: number,
    private readonly boostsValues: boolean,
  ) {}

  level(isShared: boolean): number {
    const outlastsEvent = isShared && !this.isPerEvent;
    const probability = outlastsEvent ? this.sharedProbability : this.ownProbability;
    const { random, depth } = this;
    if (probability === 0) return random.uniform();
    const isLarge = (outlastsEvent || this.isBoosted) && random.uniform() < probability;
    const cumulativeHazard = Math.min(random.exponential() * (isLarge ? depth : 1), MAX_CUMULATIVE_HAZARD);
    const ratio = 1 - probability + (probability * Math.exp(cumulativeHazard - cumulativeHazard / depth)) / depth;
    if (outlastsEvent) this.weight /= ratio;
    else this.ratio *= ratio;
    return Math.exp(-cumulativeHazard);
  }

  value(claim: Distribution, isShared: boolean): number {
    const isPlain = !this.boostsValues || claim.abscissa > 0;
    return Math.min(isPlain ? claim.sample(this.random) : claim.inverseSurvival(this.level(isShared)), MAX_AMOUNT);
  }
}

/** The depth at which a typical boosted claim reaches `reserve`. */
export function depthFor(claims: Distribution[], reserve: number): number {
  const needed = -Math.log(Math.max(...claims.map((claim) => claim.survival(reserve))));
  return Math.min(Math.max(needed, MIN_DEPTH), MAX_CUMULATIVE_HAZARD / 2);
}
