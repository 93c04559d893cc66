/**
 * ψ on one grid over a long horizon T, by inverting its Laplace transform in time. With many claims ψ is smooth in T, so a few dozen
 * values of E[e^(-δτ)] / δ (discounted.ts) are enough, at δ = δ₀ + iπk / (ℓT):
 *
 *   ψ(T) = e^(δ₀T) / (2ℓT) × Σ Re[e^(iπk/ℓ) E[e^(-δτ)] / δ],   over all whole k.
 *
 * The terms alternate in groups of ℓ, and Euler's binomial averaging sums them (the method of Abate and Whitt). δ₀ lies a little
 * above Chernoff's saddle point, which gives a rare ruin its relative accuracy. The cost grows at most in proportion to T.
 */
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { complex, exp, over, scale } from "../../../numerics/complex.js";
import { ROUNDING, SMALLEST } from "../../../numerics/estimate.js";
import { powerOfTwo, scaled } from "../../../numerics/fourier.js";
import { MAX_TILT } from "../grids/circle.js";
import { type Nodes, PADDING } from "../grids/nodes.js";
import { tiltFor } from "./chernoff.js";
import { type ClaimCells, claimCells, claimLattice, resolvesFor } from "./claim-lattice.js";
import { discountedRuin } from "./discounted.js";
import type { Layout } from "./layout.js";
import { inheritedError } from "./near.js";
import { type Network, networkOf, withSidesApart } from "./network.js";
import { convergenceTest, reachOf } from "./strip.js";
import type { TimeGrid } from "./wait-lattice.js";

/** Waits and claims are cut where that changes ψ only from this many horizons on, which is too late for the inversion to notice. */
const HORIZONS = 1.5;

/** The error that the inversion aims at, as a share of the tolerance. Extrapolation magnifies it, and must see past it. */
const TOLERANCE_SHARE = 0.01;

/** The estimate of the error from ending the sum is far above the true one, so it may take a larger share. */
const TRUNCATION_SHARE = 0.1;

/** ψ one period later is damped by this many times less than that, since it may be larger. */
const LATER_MARGIN = 10;

/** The discount follows the saddle point this closely, as a factor in Chernoff's bound, so that it outgrows ψ. */
const SLACK = 1.5;

/** What wraps round the circle of reserves is damped by e^-34, and what lies past the cap on the claims likewise. */
const DAMPING = 34;

/** For a first look at how far the surplus climbs, claims are capped at this many times the root of the cells earned. */
const SPREAD_CELLS = 16;

/** The circle is large enough for that damping to magnify the rounding at the largest reserve by at most e^3. */
const MAX_LOSS = 3;

/** A tilted probability below this is lost in rounding, so the cells past it need no room on the circle. */
const NEGLIGIBLE_TAIL = 1e-20;

/** The groups of terms are added this many at a time, from twice this up to the maximum. */
const GROUPS = { batch: 6, max: 150 };

/** The roundings in a value of the transform, relative to the mean size of its spectrum. */
const ROUNDINGS = 16;

/** e^(δT) must stay in range. */
const MAX_EXPONENT = 600;

export interface InversionPlan {
  network: Network;
  cells: ClaimCells[];
  /** δ₀, the tilt for one cell, and the points on the circle. */
  discount: number;
  tilt: number;
  size: number;
}

export interface InversionTask {
  form: SemiMarkov;
  layout: Layout;
  horizon: number;
  top: number;
  tolerance: number;
}

/** `period` is ℓ. A longer one magnifies rounding less, and costs more. */
export function planInversion(
  { form, layout, horizon, top, tolerance }: InversionTask,
  step: number,
  period: number,
): InversionPlan {
  const { cutoff, firstStep } = layout.at(0).grid;
  const gridFor = (premium: number): TimeGrid => ({
    step: step / premium,
    firstStep: (firstStep * layout.premium) / premium,
    steps: Math.ceil((HORIZONS * horizon * premium) / step),
    readings: new Map(),
    holdsAtoms: false,
    cutoff,
  });
  const plain = networkOf(form, gridFor(layout.premium), gridFor);
  const network = form.classes.some(({ claim }) => claim.hasAtoms) ? withSidesApart(plain) : plain;
  // δ₀ lies this far above the saddle point, which damps ψ one period later by e^-logDamping.
  const logDamping = Math.log(LATER_MARGIN / (TOLERANCE_SHARE * tolerance));
  const margin = logDamping / (2 * period * horizon);
  const topCells = top / step;
  const largest = Math.max(...form.classes.map(({ claim }) => claim.inverseSurvival(SMALLEST)));
  const cellsUpTo = (climb: number): ClaimCells[] =>
    form.classes.map(({ claim }) => {
      const reach = Math.min(topCells + climb, Math.max(topCells, largest / step));
      return claimCells(claim, step, Math.ceil(reach) + PADDING, layout.firstCell);
    });

  // The surplus climbs d cells, under the discount, with a weight of at most e^(-d × this root). Capping the claims only lowers it.
  const longest = (HORIZONS * layout.earned) / step;
  const near = cellsUpTo(Math.min(longest, SPREAD_CELLS * Math.sqrt(longest)));
  const climbRate = reachOf((rate) => convergenceTest(network, near, step, -rate)(margin), 1 / longest, MAX_TILT);
  const cells = cellsUpTo(Math.min(longest, DAMPING / climbRate));
  const smallest = 1 / (topCells + longest);

  const growthAt = (tilt: number): number => {
    const converges = convergenceTest(network, cells, step, tilt);
    const exponent = tilt > 0 ? reachOf((each) => !converges(each / horizon), 1, MAX_EXPONENT) : 0;
    return exponent < MAX_EXPONENT ? Math.exp(exponent) : Infinity;
  };
  const saddle = tiltFor(growthAt, topCells, smallest, MAX_TILT, SLACK);
  const discount = Math.log(saddle.factor) / horizon + margin;
  const [above, below] = [1, -1].map((sign) =>
    reachOf(
      (distance) => convergenceTest(network, cells, step, saddle.tilt + sign * distance)(discount),
      smallest,
      MAX_TILT,
    ),
  );

  const width = Math.max(...network.branches.map(({ weights }) => weights.length));
  const used = (tilt: number): number =>
    Math.max(
      ...cells.map(({ mean }) => mean.findLastIndex((survival, j) => scaled(survival, tilt * j) > NEGLIGIBLE_TAIL)),
    );
  const needed = Math.max(
    (2 * DAMPING) / (above + below),
    DAMPING / (above + MAX_LOSS / topCells),
    2 * (width + topCells + PADDING),
  );
  const tiltOn = (size: number): number =>
    saddle.tilt + Math.min(Math.max(DAMPING / size - below, 0), above - DAMPING / size);
  let size = powerOfTwo(needed);
  while (size < used(tiltOn(size)) + width) size *= 2;
  return { network, cells, discount, tilt: tiltOn(size), size };
}

export function invertedGrid(task: InversionTask, step: number, period: number): Nodes {
  const { form, layout, horizon, top, tolerance } = task;
  const { network, cells, discount, tilt, size } = planInversion(task, step, period);
  const count = Math.ceil(top / step) + PADDING + 1;
  const claims = cells.map((each) => claimLattice(each, tilt));
  const transformAt = discountedRuin({ network, step, claims, initial: form.initial, tilt, size, count });

  /** The groups of terms for ψ and for its slope in time, without the factor e^(δ₀T) and the tilt. */
  const groups: { ruin: Float64Array; slope: Float64Array }[] = [];
  let magnitude = 0;
  const addGroup = (): void => {
    const group = { ruin: new Float64Array(count), slope: new Float64Array(count) };
    for (let k = groups.length * period; k < (groups.length + 1) * period; k++) {
      const point = complex(discount, (Math.PI * k) / (period * horizon));
      const { values, magnitude: own } = transformAt(point);
      const ofSlope = scale(exp(complex(0, (Math.PI * k) / period)), (k > 0 ? 1 : 0.5) / (period * horizon));
      const ofRuin = over(ofSlope, point);
      magnitude += own * Math.hypot(ofRuin.re, ofRuin.im);
      for (let j = 0; j < count; j++) {
        group.ruin[j] += ofRuin.re * values[2 * j] - ofRuin.im * values[2 * j + 1];
        group.slope[j] += ofSlope.re * values[2 * j] - ofSlope.im * values[2 * j + 1];
      }
    }
    groups.push(group);
  };
  const sumAt = (j: number, weights: number[], part: "ruin" | "slope" = "ruin"): number =>
    weights.reduce((total, weight, k) => total + weight * groups[k][part][j], 0);

  let weights: number[] = [];
  let earlier: number[] = [];
  // Beside a kink in time the error falls only like 1 / terms, and is then this many times the last change.
  const truncation = (j: number): number =>
    (earlier.length / GROUPS.batch) * Math.abs(sumAt(j, weights) - sumAt(j, earlier));
  const rounding = (): number => ROUNDINGS * ROUNDING * magnitude;
  const watched = [0, count >> 1, Math.ceil(top / step)];
  const isSummed = (j: number): boolean =>
    truncation(j) <= Math.max(TRUNCATION_SHARE * tolerance * Math.abs(sumAt(j, weights)), rounding());
  while (earlier.length === 0 || (groups.length < GROUPS.max && !watched.every(isSummed))) {
    for (let i = 0; i < GROUPS.batch; i++) addGroup();
    earlier = weights;
    weights = eulerWeights(groups.length);
  }

  const untilted = (value: number, j: number): number => scaled(value, discount * horizon - tilt * j);
  const values = new Float64Array(count).map((_, j) => untilted(sumAt(j, weights), j));
  const inherited = inheritedError(network, layout.events);
  return {
    values,
    step,
    origin: 0,
    resolves: resolvesFor(cells),
    noise(position) {
      const j = Math.round(position);
      const value = Math.abs(values[j]);
      // ψ one period later is aliased into the sum. It grows ever more slowly, so its present rate of growth bounds it.
      const growth = Math.abs(sumAt(j, weights, "slope") / sumAt(j, weights)) || 0;
      const later = Math.min(value * Math.exp(2 * period * horizon * growth), 1);
      return (
        untilted(rounding() + truncation(j), j) + later * Math.exp(-2 * period * horizon * discount) + inherited * value
      );
    },
  };
}

/** The weight of each of `count` terms in the binomial average of the partial sums in the second half. */
function eulerWeights(count: number): number[] {
  const order = count / 2;
  const weights = new Array<number>(count).fill(1);
  for (let k = 0, mass = 2 ** -order, tail = 0; k < order; k++) {
    tail += mass;
    weights[count - 1 - k] = tail;
    mass *= (order - k) / (k + 1);
  }
  return weights;
}
