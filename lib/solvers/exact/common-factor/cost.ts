/**
 * What a mean over factors will cost, judged before any inner problem is solved: the number of inner problems, times the
 * cost of a typical one. The figures are those of an ordinary laptop, and right to a factor of about 3.
 */
import { Decline } from "../../../checks/decline.js";
import { Conditional, type ConditionalClaim, type Factor } from "../../../dependence/factor.js";
import type { Distribution } from "../../../distributions/distribution.js";
import type { Forms } from "../../../models/forms/index.js";
import type { CurveFunction } from "../../../numerics/estimate.js";
import { range } from "../../../numerics/range.js";
import type { Conditioning } from "./conditioning.js";
import { isSummed } from "./mean.js";

/** The figures below are for this tolerance. */
const USUAL_TOLERANCE = 1e-4;

/** The nodes of one mean. Over a finite horizon, a common value has more for each root of the number of claims, as it has more kinks. */
const NODES = { ultimate: 20, location: 30, probability: 10, amount: 40, perRootClaim: 25, maxAmount: 200 };

/**
 * Given a location, claims whose quartiles are within this ratio are all but equal. They have the kinks of a common value
 * at places that are not known, which takes this many times its nodes.
 */
const NARROW = { quartiles: 1.1, multiple: 2 };

/** The nodes grow with this power of 1 / tolerance, which is larger where there are kinks. */
const NODE_POWER = { smooth: 0.15, kinked: 0.25 };

/** A further factor multiplies the inner problems by this share of its nodes. Over a finite horizon, many have little weight. */
const FURTHER_SHARE = { finite: 0.5, ultimate: 1 };

/**
 * The seconds of an inner problem with few claims, and the power of 1 / tolerance by which they grow. Claims on one
 * lattice are solved at once, and atoms that lie off the grid converge slowly.
 */
const INNER = {
  lattice: { seconds: 0.005, power: 0 },
  smooth: { seconds: 0.015, power: 0.15 },
  withAtoms: { seconds: 0.02, power: 0.25 },
};

/** Those times are for finite-time ruin in the compound Poisson form, and other problems take these multiples of them. */
const MULTIPLES = {
  finite: { poisson: 1, exponentialWaits: 3, otherWaits: 7 },
  ultimate: { poisson: 0.4, exponentialWaits: 4, otherWaits: 4 },
};

/** The time doubles with this many claims in the horizon, or with this many atoms or pieces in their distributions. */
const DOUBLING = { claims: 50, atoms: 5000, pieces: 3 };

/** With atoms, a grid has a cell for each premium in the reserve, up to a limit. These are the seconds for each. */
const PER_PREMIUM = { seconds: 4e-5, max: 2 ** 14 };

/** The seconds that one inner problem takes. Its own estimate counts where that is the larger. */
export function innerSeconds(
  forms: Forms,
  curve: CurveFunction,
  { horizon, events }: Conditioning,
  reserve: number,
): number {
  const { classes, premiums } = forms.process();
  const claims = classes.map(({ claim }) => claim);
  const isPoisson = !(forms.compoundPoisson() instanceof Decline);
  const pieces = claims.reduce((count, claim) => count + claim.pieces.length, 0);
  const atoms = claims.reduce((count, claim) => count + claim.atoms().length, 0);
  const kind = atoms === 0 ? INNER.smooth : isPoisson && atoms + pieces === 1 ? INNER.lattice : INNER.withAtoms;
  const size = 1 + atoms / DOUBLING.atoms + Math.max(pieces - claims.length, 0) / DOUBLING.pieces;
  const accuracy = (USUAL_TOLERANCE / (curve.tolerance ?? USUAL_TOLERANCE)) ** kind.power;
  const walk = forms.semiMarkov();
  const isMemoryless = !(walk instanceof Decline) && walk.states.every(({ wait }) => wait.exponentialRate);
  const multiples = MULTIPLES[horizon < Infinity ? "finite" : "ultimate"];
  const multiple = isPoisson ? multiples.poisson : isMemoryless ? multiples.exponentialWaits : multiples.otherWaits;
  const usual = kind.seconds * size * accuracy * multiple;
  const own = curve.cost?.(reserve) ?? 0;
  if (horizon === Infinity) return Math.max(own, usual);
  const ratio = reserve / (horizon * Math.max(...premiums.flat()));
  const long = kind === INNER.withAtoms && ratio < PER_PREMIUM.max ? PER_PREMIUM.seconds * ratio : 0;
  return Math.max(own, long + usual * (1 + events / DOUBLING.claims));
}

/** The counts of claims that are tried, and the exponent past which the probability underflows and so costs nothing. */
const COUNTS = range(0, 40).map((k) => 2 ** (k / 3));
const UNDERFLOW_EXPONENT = 750;

/** In standard deviations of the number of claims: the excess that costs nothing, and that which adds the usual time again. */
const EXTRA_CLAIMS = { free: 2, perDoubling: 2 };

/**
 * How many times longer the inner problems take because ruin needs more claims than expected, as far out in a light tail.
 * The likeliest count k is judged as if all k claims were equal, and their number were Poisson.
 */
function depthFactor(claims: readonly Distribution[], events: number, loss: number): number {
  const exponents = COUNTS.map((count) => {
    const arrivals = count > events ? count * Math.log(count / events) - count + events : 0;
    return arrivals - Math.log(Math.max(...claims.map((claim) => claim.survival(loss / count))));
  });
  const min = Math.min(...exponents);
  const excess = (COUNTS[exponents.indexOf(min)] - events) / Math.sqrt(Math.max(events, 1));
  return min < UNDERFLOW_EXPONENT ? 1 + Math.max(excess - EXTRA_CLAIMS.free, 0) / EXTRA_CLAIMS.perDoubling : 1;
}

/** The inner problems that one class gives rise to, and a typical distribution of its claims in them. */
interface ClassPlan {
  count(tolerance: number): number;
  /** Whether a continuous factor is integrated over. */
  isIntegrated: boolean;
  typical: Distribution;
  /** The tail indices of its claims, given the factors. */
  tailIndices: number[];
}

/** The same for the whole book. */
export interface Plan {
  count(tolerance: number): number;
  typical: Distribution[];
  tailIndices: number[][];
}

/** The count of inner problems for a given number of claims by the horizon, with each factor at its quantile `level` as typical. */
export function planFor(conditioning: Conditioning, events: number, level: number): Plan {
  const nodesOf = ({ role }: Factor, typical: Distribution): number => {
    if (role === "probability") return NODES.probability;
    if (events === Infinity) return NODES.ultimate;
    const forAmount = Math.min(NODES.amount + NODES.perRootClaim * Math.sqrt(events), NODES.maxAmount);
    if (role === "amount") return forAmount;
    const isNarrow = typical.inverseSurvival(0.25) < NARROW.quartiles * typical.inverseSurvival(0.75);
    return isNarrow ? NARROW.multiple * forAmount : NODES.location;
  };
  const planOf = (claim: ConditionalClaim): ClassPlan => {
    if (!(claim instanceof Conditional))
      return { count: () => 1, isIntegrated: false, typical: claim, tailIndices: [claim.tailIndex] };
    const { factor, given } = claim;
    if (factor.role === "label") {
      const parts = factor.atoms.map(({ value }) => planOf(given(value)));
      const largest = parts.reduce((a, b) => (b.count(USUAL_TOLERANCE) > a.count(USUAL_TOLERANCE) ? b : a));
      return {
        ...largest,
        tailIndices: parts.flatMap((part) => part.tailIndices),
        count: (tolerance) => parts.reduce((total, part) => total + part.count(tolerance), 0),
      };
    }
    // A probability of 0 or 1 is the exception, so that of copying is taken from inside its range.
    const next = planOf(
      given(factor.role === "probability" ? (factor.min + factor.max) / 2 : conditioning.quantile(factor, level)),
    );
    if (isSummed(factor)) return { ...next, count: (tolerance) => factor.atoms.length * next.count(tolerance) };
    const max = factor.pieces.length > 0 ? Infinity : factor.atoms.length;
    const power = NODE_POWER[factor.role === "amount" && events < Infinity ? "kinked" : "smooth"];
    const usual = nodesOf(factor, next.typical);
    const nodes = (tolerance: number): number => Math.min(usual * (USUAL_TOLERANCE / tolerance) ** power, max);
    return { ...next, isIntegrated: true, count: (tolerance) => nodes(tolerance) * next.count(tolerance) };
  };
  const plans = conditioning.start.map(planOf);
  const further = Math.max(plans.filter(({ isIntegrated }) => isIntegrated).length - 1, 0);
  return {
    count: (tolerance) =>
      plans.reduce(
        (count, plan) => count * plan.count(tolerance),
        FURTHER_SHARE[events < Infinity ? "finite" : "ultimate"] ** further,
      ),
    typical: plans.map(({ typical }) => typical),
    tailIndices: plans.map(({ tailIndices }) => tailIndices),
  };
}

/**
 * Each further reserve adds a share of the cost of one, up to a limit for a whole curve or a search. Equal claims reuse
 * their inner problems least, since their lattices are laid through the reserve.
 */
const RESERVES = { usual: { further: 0.4, max: 4 }, equalClaims: { further: 0.7, max: 10 } };

/** ψ(∞) needs only the loading of each inner problem, which takes this share of its time. */
const FLOOR_SHARE = 0.1;

/** The seconds for `reserves` finite reserves up to `top`. With none, it is those for ψ(∞). `curve` belongs to the typical claims. */
export function totalSeconds(
  conditioning: Conditioning,
  plan: Plan,
  inner: { forms: Forms; curve: CurveFunction },
  { top, reserves, tolerance }: CostQuery,
): number {
  const { book, horizon, events } = conditioning;
  const areEqual = plan.typical.length === 1 && plan.typical[0].min === plan.typical[0].max;
  const { further, max } = RESERVES[areEqual && horizon < Infinity ? "equalClaims" : "usual"];
  const repeats = reserves > 0 ? Math.min(1 + further * (reserves - 1), max) : FLOOR_SHARE;
  const claims = book.classes.map(({ claim }) => claim);
  // A lattice of the claims' own is as quick however rare ruin is.
  const depth =
    horizon < Infinity && !areEqual ? depthFactor(claims, events, top + horizon * Math.min(...book.premiums)) : 1;
  return repeats * depth * plan.count(tolerance) * innerSeconds(inner.forms, inner.curve, conditioning, top);
}

export interface CostQuery {
  /** The largest finite reserve, and how many there are. A search counts as infinitely many. */
  top: number;
  reserves: number;
  tolerance: number;
}
