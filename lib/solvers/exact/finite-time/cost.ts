/** What a grid will cost, judged before it is run. The times are those of an ordinary laptop, and right to a factor of about 3. */
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import type { InversionPlan } from "./inversion.js";
import type { Layout } from "./layout.js";
import type { Network } from "./network.js";
import { directLags, STENCIL } from "./past-sums.js";
import { responseCount } from "./responses.js";

/** Seconds for one node in one step: of an FFT with the work around it, of a product of spectra, and of one lag in a sum. */
const PER_NODE = { transform: 3e-8, product: 3e-9, lag: 1.5e-9 };

/** Seconds for each state and branch in one step, however short the rows. */
const PER_ROW = 1.5e-6;

/** Seconds for the quadratures and the tilt of a grid, however small. */
const PER_GRID = 1e-3;

/** Finding the responses takes as long as about this many FFTs for each of them, and this many numbers for each node. */
const PER_RESPONSE = { transforms: 20, numbers: 32 };

/** A cell of the coarse grid for a far reserve costs as much as this many nodes in each step, and this many seconds to set up. */
const FAR_NODES_PER_CELL = 8;
const PER_FAR_NODE = 2e-5;

/** The inversion takes about this many values of the transform, each with this many steps of GMRES. */
const INVERSION = { values: 36, steps: 8 };

/** The most numbers that a grid may hold: 400 MB. */
const MAX_NUMBERS = 5e7;

/**
 * The seconds that each level takes for reserves up to `top`, or `Infinity` if it would not fit in memory. `first` is level 0.
 * `farCells` are those of the first coarse grid, if there is one.
 */
export function marchCost(layout: Layout, first: Network, top: number, farCells = 0): (level: number) => number {
  const rows = first.stateCount + first.branches.length;
  const responses = responseCount(first);
  const branches = first.branches.map((branch) => ({ ...branch, ...directLags(branch) }));
  return (level) => {
    const { grid, pace } = layout.at(level);
    const growth = first.grid.step / grid.step;
    const times = grid.times?.length ?? grid.steps;
    const premiumCells = pace * grid.steps;
    const reserveCells = (top * pace) / (layout.premium * grid.step);
    const longest = reserveCells + premiumCells;
    let lags = 0;
    let depths = 0;
    for (const branch of branches) {
      const isSparse = branch.geometric || branch.side === "point";
      // Early steps have few rows behind them.
      const fraction = 1 - branch.depth / (2 * first.grid.steps + 2);
      lags +=
        (Number.isInteger(pace) ? 1 : STENCIL) *
        branch.feeds.length *
        branch.lags.length *
        (isSparse ? 1 : growth * fraction);
      depths += Math.min(branch.depth * growth, times);
    }
    if (longest * (depths + rows + PER_RESPONSE.numbers * responses) > MAX_NUMBERS) return Infinity;
    const perNode = PER_NODE.transform * rows + PER_NODE.product * responses + PER_NODE.lag * lags;
    const setUp = PER_NODE.transform * PER_RESPONSE.transforms * responses * longest;
    const far = FAR_NODES_PER_CELL * farCells * 2 ** (level / 2);
    return (
      PER_GRID +
      setUp +
      PER_FAR_NODE * far +
      times * (PER_ROW * rows + perNode * (reserveCells + premiumCells / 2 + far))
    );
  };
}

/** The same for the inversion in time, whose `plan` is that of level 0. */
export function inversionCost({ network, size }: InversionPlan): (level: number) => number {
  const { stateCount, branches } = network;
  const width = Math.max(...branches.map(({ weights }) => weights.length));
  const spectra = branches.length + 2 * stateCount * (stateCount + 1) + 1;
  const perPoint = PER_NODE.transform * spectra + 2 * PER_NODE.product * stateCount ** 3;
  const perLag =
    INVERSION.steps * stateCount * (12 * PER_NODE.transform + (INVERSION.steps + 3 * stateCount) * PER_NODE.product);
  return (level) =>
    4 * spectra * size * 2 ** level > MAX_NUMBERS
      ? Infinity
      : INVERSION.values * 2 ** level * (perPoint * size + perLag * width);
}

/** Extrapolation needs three grids, and nearly always five for a tolerance below this. */
const MIN_LEVELS = { rough: 3, fine: 5, below: 1e-3 };

/** A cell of h times the median claim, or the mean wait, leaves an error of about (h / 3)⁴ after extrapolation. */
const ERROR_SCALE = 3;

/** A class whose median is more than this many times below the largest adds little to the error. */
const MAX_SCALE_RATIO = 8;

/** About the last level that a tolerance will need. Unless `seesClaims`, only the waits have to be resolved. */
export function lastLevel({ classes }: SemiMarkov, layout: Layout, tolerance: number, seesClaims: boolean): number {
  if (layout.isExact) return 0;
  const { grid, pace } = layout.at(0);
  const medians = classes.map(({ claim }) => claim.inverseSurvival(claim.survival(0) / 2));
  const scale = Math.max(Math.min(...medians), Math.max(...medians) / MAX_SCALE_RATIO);
  const cell = (layout.premium * grid.step) / pace / scale;
  const relative = Math.max(seesClaims ? cell : 0, (layout.events * layout.premium * grid.step) / layout.earned / pace);
  const needed = Math.ceil(Math.log2(relative / (ERROR_SCALE * tolerance ** 0.25)));
  return Math.max(needed, (tolerance < MIN_LEVELS.below ? MIN_LEVELS.fine : MIN_LEVELS.rough) - 1);
}
