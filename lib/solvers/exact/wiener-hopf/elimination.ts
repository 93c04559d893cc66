/**
 * The order in which the unknowns are eliminated, and what that costs. Cell by cell, the system is nearly triangular, since a wait
 * reaches only a few cells ahead, but the states fill in. State by state, the long chain of states of a run stays sparse.
 */
import { countUpTo } from "../../../numerics/search.js";
import type { MoneyWalk } from "./steps.js";

/** In estimating the cost, a premium reaches as far as this survival probability. */
const REACH = 1e-16;

export interface Order {
  /** The state whose equation takes the balance of crossings. It is eliminated last. */
  home: number;
  placeOf(state: number, cell: number): number;
  /** About how many products of two blocks the whole solution takes, and how many blocks it holds. */
  products: number;
  blocks: number;
}

export interface Elimination {
  on(edges: readonly number[]): Order;
}

export function eliminationFor({ walk, steps, premiums, stride }: MoneyWalk): Elimination {
  const states = walk.states.length;
  const home = walk.stationary.indexOf(Math.max(...walk.stationary));
  const order = [...[...walk.states.keys()].filter((state) => state !== home).reverse(), home];
  const ranks = order.map((_, state) => order.indexOf(state));

  // Eliminating a state joins each state that leads to it with each that it leads to.
  const links = order.map((_, state) => new Set(state === home ? order : [state]));
  for (const { from, next } of steps) links[from].add(next);
  let joins = 0;
  for (const [rank, state] of order.entries()) {
    const onward = [...links[state]].filter((next) => ranks[next] > rank);
    joins += onward.length / 2 + 1 / 3;
    for (const from of order.slice(rank + 1).filter((from) => links[from].has(state))) {
      for (const next of onward) links[from].add(next);
      joins += onward.length + 1 / 2;
    }
  }
  const linkCount = links.reduce((total, { size }) => total + size, 0);
  const kinds = new Set(steps.flatMap(({ premium, claim }) => (claim === undefined ? [] : `${premium} ${claim}`))).size;
  let span = stride;
  while (span < Infinity && premiums.some((amount) => amount.survival(span) > REACH)) span *= 2;

  return {
    on(edges) {
      const cells = edges.length - 1;
      let band = 0;
      for (let i = 0; i < cells; i++)
        band += (Math.min(countUpTo(edges, edges[i + 1] + span), cells) - i) * (cells - i);
      const byCell = states ** 3 * band;
      const byState = joins * cells ** 3;
      const isByCell = byCell <= byState;
      return {
        home,
        placeOf: (state, cell) => (isByCell ? cell * states + ranks[state] : ranks[state] * cells + cell),
        products: Math.min(byCell, byState) + 2 * kinds * band,
        blocks: ((isByCell ? states ** 2 : linkCount) + 2 * kinds) * cells ** 2,
      };
    },
  };
}
