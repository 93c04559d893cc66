/** ψ on one grid that money and time share, with the errors that extrapolation cannot see. */
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { ROUNDING } from "../../../numerics/estimate.js";
import { scaled } from "../../../numerics/fourier.js";
import { MAX_TILT } from "../grids/circle.js";
import { type Nodes, PADDING } from "../grids/nodes.js";
import { boundFactor, tiltFor } from "./chernoff.js";
import { type ClaimCells, claimCells, claimLattice, resolvesFor, transformsOf } from "./claim-lattice.js";
import type { Layout } from "./layout.js";
import { march } from "./march.js";
import type { Network } from "./network.js";

/** The roundings that the transforms for one claim add to a tilted value, as a multiple of the largest such value. */
const ROUNDINGS_PER_CLAIM = 64;

/** The relative error that the quadratures of the lattice masses add for each claim. */
const MASS_ERROR = 1e-12;

/** Rounding n atoms to nodes moves their sum with a standard deviation of at most √n / 2 cells. A stride is three of those. */
const STRIDE = { cells: 2, perRootClaim: 1.5 };

/** The tilt for a reserve of `top` cells, and the bound on the tilted values. A `guess` is kept if it has such a bound. */
export function tiltOn(
  network: Network,
  cells: ClaimCells[],
  top: number,
  guess?: number,
): { tilt: number; factor: number } {
  const factorAt = (tilt: number): number => boundFactor(network, tilt / cells[0].step, transformsOf(cells, tilt));
  const factor = guess === undefined ? Infinity : factorAt(guess);
  return guess !== undefined && factor < Infinity
    ? { tilt: guess, factor }
    : tiltFor(factorAt, top, 1 / (top + 1), MAX_TILT);
}

/** The relative error from the longest waits, which are left out, and from the lattice masses. */
export function inheritedError({ grid }: Network, events: number): number {
  return (1 + events) * (grid.cutoff + MASS_ERROR);
}

/** The largest premium earns `pace` cells in a step of time. A `rate` is a tilt for each unit of money. */
export function nearGrid(
  form: SemiMarkov,
  layout: Layout,
  network: Network,
  top: number,
  pace: number,
  rate?: number,
): Nodes & { rate: number } {
  const step = (layout.premium * network.grid.step) / pace;
  const { events, timeBlur, moneyBlur } = layout;
  const { steps, readings } = network.grid;
  const stride = Math.ceil(STRIDE.cells + STRIDE.perRootClaim * Math.sqrt(events));
  const count = Math.ceil(top / step) + PADDING + 1 + (moneyBlur === undefined ? 0 : 3 * stride);
  const cells = form.classes.map(({ claim }) =>
    claimCells(claim, step, count + Math.ceil(pace * steps), layout.firstCell),
  );
  const { tilt, factor } = tiltOn(network, cells, top / step, rate && rate * step);

  /** ψ at the horizon, and where the waits are blurred at three earlier times too, a stride apart. */
  const rows = Array.from({ length: timeBlur === undefined ? 1 : 4 }, () => new Float64Array(count));
  march({
    ...{ network, count, pace, tilt },
    claims: cells.map((each) => claimLattice(each, tilt)),
    observe(now, _, ruinIn) {
      const row = readings.has(now) ? rows[0] : rows[(steps - now) / stride];
      const weight = readings.get(now) ?? 1;
      for (const [state, probability] of row ? form.initial.entries() : []) {
        const ruin = probability > 0 ? ruinIn(state) : undefined;
        for (let j = 0; ruin && j < count; j++) row[j] += weight * probability * scaled(ruin[j], -tilt * j);
      }
    },
  });

  const [values] = rows;
  const rounding = ROUNDING * ROUNDINGS_PER_CLAIM * (1 + events) * factor;
  const inherited = inheritedError(network, events);
  return {
    values,
    step,
    origin: 0,
    isStepwise: layout.isExact,
    noise: (j) => scaled(rounding, -tilt * Math.floor(j)) + inherited * Math.abs(values[Math.round(j)]),
    resolves: layout.isExact ? () => true : resolvesFor(cells),
    rate: tilt / step,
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
