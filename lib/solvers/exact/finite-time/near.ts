/** ψ on one grid that money and time share, with the errors that extrapolation cannot see. */
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { ROUNDING } from "../../../numerics/estimate.js";
import { onAxis, scaled } from "../../../numerics/fourier.js";
import { sum } from "../../../numerics/sum.js";
import { MAX_TILT } from "../compound-poisson/circle.js";
import { NODES_BELOW, type Nodes, PADDING } from "../compound-poisson/nodes.js";
import { boundFactor, tiltFor } from "./chernoff.js";
import { type ClaimCells, claimCells, claimLattice } from "./claim-lattice.js";
import type { Layout } from "./layout.js";
import { march } from "./march.js";
import type { Network } from "./network.js";

/** The roundings that the transforms for one claim add to a tilted value, as a multiple of the largest such value. */
const ROUNDINGS_PER_CLAIM = 64;

/** The relative error that the quadratures of the lattice masses add for each claim. */
const MASS_ERROR = 1e-12;

/** Rounding n atoms to nodes moves their sum with a standard deviation of at most √n / 2 cells. A stride is three of those. */
const STRIDE = { cells: 2, perRootClaim: 1.5 };

/** The tilt for a reserve of `top` cells, and the bound on the tilted values. */
export function tiltOn(
  network: Network,
  cells: ClaimCells[],
  step: number,
  top: number,
): { tilt: number; factor: number } {
  const factorAt = (tilt: number): number =>
    boundFactor(
      network,
      tilt / step,
      cells.map(({ mean }) => 1 + Math.expm1(tilt) * onAxis(mean, tilt)),
    );
  return tiltFor(factorAt, top, 1 / (top + 1), MAX_TILT);
}

/** The relative error from the longest waits, which are left out, and from the lattice masses. */
export function inheritedError({ grid }: Network, events: number): number {
  return (1 + events) * (grid.cutoff + MASS_ERROR);
}

/** The cells of the grid are `step` wide, and the largest premium earns `pace` of them in a step of time. */
export function nearGrid(
  form: SemiMarkov,
  layout: Layout,
  network: Network,
  top: number,
  step: number,
  pace: number,
): Nodes {
  const { events, timeBlur, moneyBlur } = layout;
  const { steps } = network.grid;
  const stride = Math.ceil(STRIDE.cells + STRIDE.perRootClaim * Math.sqrt(events));
  const count = Math.ceil(top / step) + PADDING + 1 + (moneyBlur === undefined ? 0 : 3 * stride);
  const cells = form.classes.map(({ claim }) => claimCells(claim, step, count + pace * steps));
  const { tilt, factor } = tiltOn(network, cells, step, top / step);

  /** ψ at the horizon, and where the waits are blurred at three earlier times too, a stride apart. */
  const rows = Array.from({ length: timeBlur === undefined ? 1 : 4 }, () => new Float64Array(count));
  march({
    ...{ network, count, pace, tilt },
    claims: cells.map((each) => claimLattice(each, tilt)),
    observe(now, _, ruinIn) {
      const row = rows[(steps - now) / stride];
      for (const [state, probability] of row ? form.initial.entries() : []) {
        const ruin = probability > 0 ? ruinIn(state) : undefined;
        for (let j = 0; ruin && j < count; j++) row[j] += probability * scaled(ruin[j], -tilt * j);
      }
    },
  });

  const [values] = rows;
  const rounding = ROUNDING * ROUNDINGS_PER_CLAIM * (1 + events) * factor;
  const inherited = inheritedError(network, events);
  // Claims smaller than a cell look alike on every such grid, so grids that miss them agree falsely near 0.
  const seesClaims = cells.every(({ mean }) => mean[0] <= sum(mean) / 2);
  return {
    values,
    step,
    origin: 0,
    isStepwise: layout.isExact,
    noise: (j) => scaled(rounding, -tilt * Math.floor(j)) + inherited * Math.abs(values[Math.round(j)]),
    resolves: (reserve) => layout.isExact || seesClaims || reserve === 0 || reserve >= NODES_BELOW * step,
    blur(reserve) {
      const node = Math.floor(reserve / step);
      const inTime = rows.map((row) => row[node]);
      const inMoney = [0, 1, 2, 3].map((strides) => values[node + strides * stride]);
      return (
        (timeBlur === undefined ? 0 : hiddenJump(inTime, timeBlur / (stride * network.grid.step))) +
        (moneyBlur === undefined ? 0 : hiddenJump(inMoney, moneyBlur / (stride * step)))
      );
    },
  };
}

/**
 * How far a smoothed value may be from that of the step function behind it, given it and three more at equal strides. A single
 * jump shows in their third difference. A staircase whose steps are `spacing` strides apart looks straight, and is off by up to a step.
 */
function hiddenJump([first, second, third, fourth]: number[], spacing: number): number {
  return 2 * Math.abs(first - 3 * second + 3 * third - fourth) + Math.min(spacing, 1) * Math.abs(first - second);
}
