/**
 * What the premium shifts below a surplus of 0, which is all that far.ts needs to know of small reserves. After a wait that earns Y,
 * the values of G from 0 to Y belong to the reserves from -Y to 0, which do not exist. The outflow is their moments.
 */
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { PADDING } from "../compound-poisson/nodes.js";
import { claimCells, claimLattice } from "./claim-lattice.js";
import type { Layout } from "./layout.js";
import { march, paceOf } from "./march.js";
import type { Network } from "./network.js";

/** The moments of orders 0 to 11. At a reserve that counts as far, the next would change ψ by less than 1e-9. */
export const MOMENTS = 12;

export interface Outflow {
  network: Network;
  /**
   * For each state, at entry `MOMENTS` × n + q: the mean over the waits, at step n, of ∫ (y - Y)^q G(y) dy from 0 to Y.
   * Amounts are in multiples of the whole premium.
   */
  byState: Float64Array[];
}

/** The largest premium earns `pace` cells of the fine grid in one step. */
export function outflowOf(
  { classes }: SemiMarkov,
  network: Network,
  { premium, earned }: Layout,
  pace: number,
): Outflow {
  const { branches, stateCount, grid } = network;
  const step = (premium * grid.step) / pace;
  const width = step / earned;
  const outflow = Array.from({ length: stateCount }, () => new Float64Array(MOMENTS * (grid.steps + 1)));
  const moments = new Float64Array(MOMENTS);
  /** Moves Y on, by the binomial theorem, as repeated steps of Horner's scheme. */
  const advance = (distance: number): void => {
    for (let low = 1; low < MOMENTS; low++)
      for (let q = MOMENTS - 1; q >= low; q--) moments[q] -= distance * moments[q - 1];
  };

  march({
    ...{ network, pace, count: PADDING, tilt: 0 },
    claims: classes.map(({ claim }) =>
      claimLattice(claimCells(claim, step, PADDING + Math.ceil(pace * grid.steps)), 0),
    ),
    observe(now, rows) {
      for (const [i, branch] of branches.entries()) {
        const row = rows[i];
        const weights = now > 0 ? branch.weights : branch.atStart;
        const own = paceOf(branch, network, pace);
        moments.fill(0);
        // The trapezoid rule, with a panel up to each node and each Y.
        let position = 0;
        let value = row[0];
        for (let lag = 1; lag < weights.length && now + lag <= grid.steps; lag++) {
          if (weights[lag] === 0) continue;
          while (position < lag * own) {
            const node = Math.floor(position);
            const next = Math.min(node + 1, lag * own);
            const distance = (next - position) * width;
            moments[0] += (distance * value) / 2;
            advance(distance);
            value = row[node] + (next - node) * (row[node + 1] - row[node]);
            moments[0] += (distance * value) / 2;
            position = next;
          }
          for (const state of branch.feeds)
            for (let q = 0; q < MOMENTS; q++) outflow[state][(now + lag) * MOMENTS + q] += weights[lag] * moments[q];
        }
      }
    },
  });
  return { network, byState: outflow };
}
