/** Draws that reach far into the tails on purpose, and keep the weight that makes up for it. */
import type { Draws } from "../../dependence/structure.js";
import type { Distribution } from "../../distributions/distribution.js";
import type { Random } from "../../numerics/random.js";

/** Sums of a million such amounts still fit in a double. */
const LARGEST = 1e300;
const DEEPEST = 690;

/** A boosted level is e^(-depth E), with E exponential. Levels are boosted at random, so the weights stay bounded. */
export class BoostedDraws implements Draws {
  /** What a path's shared draws have contributed to its weight. */
  weight = 1;
  /** The density of the current event's own draws if it were the boosted one, over their true density. */
  ratio = 1;
  /** The chance that each own draw is boosted in a boosted event, and whether this event is one. */
  ownChance = 0;
  isBoosted = false;
  /** A draw is shared only if it outlasts its event. */
  isPerEvent = false;

  /** `sharedChance` is that of boosting each shared draw. Without `boostsValues`, only a copula's factor is. */
  constructor(
    readonly random: Random,
    private readonly depth: number,
    private readonly sharedChance: number,
    private readonly boostsValues: boolean,
  ) {}

  level(isShared: boolean): number {
    const lasts = isShared && !this.isPerEvent;
    const probability = lasts ? this.sharedChance : this.ownChance;
    const { random, depth } = this;
    if (probability === 0) return random.uniform();
    const isLarge = (lasts || this.isBoosted) && random.uniform() < probability;
    const hazard = Math.min(random.exponential() * (isLarge ? depth : 1), DEEPEST);
    const ratio = 1 - probability + (probability * Math.exp(hazard - hazard / depth)) / depth;
    if (lasts) this.weight /= ratio;
    else this.ratio *= ratio;
    return Math.exp(-hazard);
  }

  value(claim: Distribution, isShared: boolean): number {
    const isPlain = !this.boostsValues || claim.abscissa > 0;
    return Math.min(isPlain ? claim.sample(this.random) : claim.inverseSurvival(this.level(isShared)), LARGEST);
  }
}

/** How deep the levels must go for a claim to reach `reserve`. */
export function depthFor(claims: Distribution[], reserve: number): number {
  return Math.min(Math.max(-Math.log(Math.max(...claims.map((claim) => claim.survival(reserve)))), 2), DEEPEST / 2);
}
