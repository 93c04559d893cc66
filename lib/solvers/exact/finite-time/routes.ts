/** The ways to solve for the reserves up to one `top`, when each applies, and which is cheapest. */
import { cumulant, EVERYWHERE } from "../../../distributions/expectation.js";
import { hasLightTails } from "../../../models/forms/random-walk.js";
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { UNDERFLOW } from "../../../numerics/estimate.js";
import { onCircle, powerOfTwo } from "../../../numerics/fourier.js";
import { floorWithTies, TIE_TOLERANCE } from "../../../numerics/ties.js";
import type { Nodes } from "../grids/nodes.js";
import { boundFactor, tiltFor } from "./chernoff.js";
import { inversionCost, lastLevel, marchCost } from "./cost.js";
import { farGrid, heaviestTail, isFar } from "./far.js";
import { invertedGrid, planInversion } from "./inversion.js";
import { type Layout, layoutFor } from "./layout.js";
import { nearGrid } from "./near.js";
import { networkOf } from "./network.js";
import { type Outflow, outflowOf } from "./outflow.js";
import { type TimeGrid, waitLattice } from "./wait-lattice.js";

/** A route that takes less than this many seconds is taken without looking at the others. */
const CHEAP_SECONDS = 0.1;

/** With more steps than this in the first grid, even the cost would take too long to judge. */
const MAX_FIRST_STEPS = { march: 2e4, inversion: 3e5 };

/** The first coarse grid has this many cells, and more for a thin tail: this many for each factor of e by which it has fallen. */
const FAR_CELLS = { min: 64, perDecay: 3 };

/** The inversion is for this range of claims, past which their roundings add up. It holds the square of the states in spectra. */
const INVERSION = { minEvents: 20, maxEvents: 1e6, maxStates: 30 };

/** It cannot see ripples in ψ as short as one wait, so they must have died down to this share of the tolerance. */
const RIPPLE_SHARE = 0.01;

/** The ripples are looked for on a grid with this many cells for each wait. Its own smoothing hides any that are much shorter. */
const RIPPLE_CELLS = 64;

/** A grid keeps the tilt, or the period, of the one before if that one's noise was below this share of the tolerance. */
const NOISE_SHARE = 0.03;

/** Chernoff's bound is found on a coarse lattice of times, so it is multiplied by this. */
const BOUND_MARGIN = 1000;

/** The search for that bound's rate ends where the bound's exponent would be this large. */
const MAX_BOUND_EXPONENT = 1e4;

export interface RouteTask {
  form: SemiMarkov;
  horizon: number;
  top: number;
  tolerance: number;
  /** A probability below this may come back as 0. */
  negligible?: number;
  /** See `RuinProblem`. */
  isOneOfMany?: boolean;
  /** The fine marches that far reserves have needed so far, by level. They do not depend on the reserve. */
  outflows: Outflow[];
}

export interface Route {
  /** About how long the tolerance will take, and how long the grid of one level takes. */
  seconds: number;
  secondsAt(level: number): number;
  isExact?: boolean;
  /** ψ has jumps that the grids smooth over, so that they converge slowly. */
  isBlurred?: boolean;
  solve(level: number): Nodes;
}

export type RouteName = keyof typeof ROUTES;

const ROUTES = {
  worstCase: worstCaseRoute,
  march: marchRoute,
  bound: boundRoute,
  far: farRoute,
  inversion: inversionRoute,
};

const NO_ROUTE: Route = {
  seconds: Infinity,
  secondsAt: () => Infinity,
  solve() {
    throw new Error("a grid of infinite cost was started");
  },
};

export function cheapestRoute(task: RouteTask, only?: RouteName): Route {
  let best = NO_ROUTE;
  for (const routeFor of only ? [ROUTES[only]] : Object.values(ROUTES)) {
    const route = best.seconds > CHEAP_SECONDS ? routeFor(task) : undefined;
    if (route && route.seconds < best.seconds) best = route;
  }
  return best;
}

function withCost(secondsAt: Route["secondsAt"], last: number): Pick<Route, "seconds" | "secondsAt"> {
  let seconds = 0;
  for (let level = 0; level <= last; level++) seconds += secondsAt(level);
  return { seconds, secondsAt };
}

function isTooLong({ steps, times }: TimeGrid): boolean {
  return !times && steps > MAX_FIRST_STEPS.march;
}

function isQuiet({ noise, values, step }: Nodes, { top, tolerance }: RouteTask): boolean {
  const node = Math.floor(top / step);
  return noise(node) < NOISE_SHARE * tolerance * values[node];
}

function marchRoute(task: RouteTask): Route | undefined {
  const { form, horizon, top, tolerance } = task;
  const layout = layoutFor(form, horizon, top, tolerance);
  if (isTooLong(layout.at(0).grid)) return undefined;
  const first = networkOf(form, layout.at(0).grid);
  let rate: number | undefined;
  return {
    ...withCost(marchCost(layout, first, top), lastLevel(form, layout, tolerance, true)),
    isExact: layout.isExact,
    isBlurred: layout.timeBlur !== undefined || layout.moneyBlur !== undefined,
    solve(level) {
      const { grid, pace } = layout.at(level);
      const nodes = nearGrid(
        form,
        layout,
        grid.step === first.grid.step ? first : networkOf(form, grid),
        top,
        pace,
        rate,
      );
      rate = isQuiet(nodes, task) ? nodes.rate : undefined;
      return nodes;
    },
  };
}

function worstCaseRoute({ form, horizon, top }: RouteTask): Route | undefined {
  const loss = maxLoss(form, horizon);
  return loss < top ? zeroUpTo(top, (node) => (node * top > loss ? 0 : 1)) : undefined;
}

/** Under light tails, Chernoff's bound may show that ψ underflows or is negligible. */
function boundRoute({ form, horizon, top, tolerance, negligible = 0 }: RouteTask): Route | undefined {
  const { grid } = layoutFor(form, horizon, 0, tolerance).at(0);
  if (!hasLightTails(form) || top === 0 || isTooLong(grid)) return undefined;
  const network = networkOf(form, { ...grid, cutoff: 0 });
  const factorAt = (rate: number): number =>
    boundFactor(
      network,
      rate,
      form.classes.map(({ claim }) => Math.exp(cumulant(claim, rate).value)),
    );
  const { tilt, factor } = tiltFor(factorAt, top, 1 / top, MAX_BOUND_EXPONENT / top);
  const noise = (node: number): number => Math.exp(Math.log(BOUND_MARGIN * factor) - tilt * top * node);
  return noise(1) < Math.max(negligible, UNDERFLOW / BOUND_MARGIN) ? zeroUpTo(top, noise) : undefined;
}

/** A bound on the loss by the horizon. It is finite if the claims are bounded and no wait is short. */
function maxLoss({ states, classes }: SemiMarkov, horizon: number): number {
  const [{ premium, wait }] = states;
  const largest = Math.max(...classes.map(({ claim }) => claim.max));
  if (wait.min === 0) return Infinity;
  const claims = floorWithTies(horizon / wait.min);
  return claims && claims * Math.max(largest * (1 + TIE_TOLERANCE) - premium * wait.min, 0);
}

/** The value 0, with an error that `bound` gives at a multiple of `top`. */
function zeroUpTo(top: number, bound: (node: number) => number): Route {
  const nodes = {
    values: new Float64Array(2),
    step: top,
    origin: 0,
    isStepwise: true,
    noise: bound,
    resolves: () => true,
  };
  return { ...withCost(() => 0, 0), isExact: true, solve: () => nodes };
}

function farRoute({ form, horizon, top, tolerance, outflows }: RouteTask): Route | undefined {
  const layout = layoutFor(form, horizon, 0, tolerance, false);
  const { grid: first } = layout.at(0);
  if (!isFar(form, layout, top) || layout.timeBlur !== undefined || isTooLong(first)) return undefined;
  const cells = Math.ceil(Math.max(FAR_CELLS.min, -FAR_CELLS.perDecay * Math.log(heaviestTail(form, top) || 1)));
  return {
    ...withCost(marchCost(layout, networkOf(form, first), 0, cells), lastLevel(form, layout, tolerance, false)),
    solve(level) {
      const { grid, pace } = layout.at(level);
      outflows[level] ??= outflowOf(form, networkOf(form, grid), layout, pace);
      // The coarse grid is of the sixth order, so it is refined half as fast. A finer one would magnify rounding.
      return farGrid(form, layout, outflows[level], top, Math.round(cells * 2 ** (level / 2)));
    },
  };
}

function inversionRoute(task: RouteTask): Route | undefined {
  const { form, horizon, top, tolerance } = task;
  const layout = layoutFor(form, horizon, top, tolerance, false);
  const { grid, pace } = layout.at(0);
  const step = (layout.premium * grid.step) / pace;
  if (
    layout.events < INVERSION.minEvents ||
    layout.events > INVERSION.maxEvents ||
    form.states.length > INVERSION.maxStates
  )
    return undefined;
  if ((top + (hasLightTails(form) ? 0 : layout.earned)) / step > MAX_FIRST_STEPS.inversion || hasRipples(task, layout))
    return undefined;
  const inner = { ...task, layout };
  let period = 1;
  return {
    ...withCost(inversionCost(planInversion(inner, step, period)), lastLevel(form, layout, tolerance, true)),
    solve(level) {
      const nodes = invertedGrid(inner, step / 2 ** level, period);
      if (level > 0 && !isQuiet(nodes, task)) period = 2;
      return nodes;
    },
  };
}

/** Whether the waits are so regular, or so close to a lattice, that the times of the claims are still bunched near the horizon. */
function hasRipples({ form, horizon, tolerance }: RouteTask, { events }: Layout): boolean {
  const [{ wait }] = form.states;
  if (wait.exponentialRate) return false;
  if (wait.atoms().some(({ value }) => value > 0)) return true;
  const steps = Math.min(Math.ceil(RIPPLE_CELLS * events), RIPPLE_CELLS ** 2);
  const step = horizon / events / RIPPLE_CELLS;
  const grid = { step, firstStep: step, steps, holdsAtoms: false, cutoff: tolerance };
  const { after, before, atoms } = waitLattice(wait, EVERYWHERE, grid);
  const size = powerOfTwo(4 * steps);
  const spectrum = onCircle(
    after.map((mass, j) => mass + before[j] + atoms[j]),
    0,
    size,
  );
  // A ripple is a frequency at which the waits' characteristic function comes back towards 1, after its first fall.
  let k = 1;
  while (k <= size / 2 && spectrum[2 * k] <= spectrum[2 * k - 2]) k++;
  for (; k <= size / 2; k++) if (Math.max(spectrum[2 * k], 0) ** (events / 2) > RIPPLE_SHARE * tolerance) return true;
  return false;
}
