/**
 * The split of a whole number of units that minimises a sum of costs, one for each line, by dynamic programming. It finds the
 * global minimum whatever the shape of the costs. The work is the lines, times the units, times the length of a cost's list.
 */

/** `costs[line][k]` is the cost of giving k units to that line. The lists must be long enough to take all the `units`. */
export function cheapestSplit(costs: readonly ArrayLike<number>[], units: number): number[] {
  // For each number of units, the smallest cost of sharing them among the lines so far.
  let best = new Float64Array(units + 1).fill(Infinity).fill(0, 0, 1);
  const choices = costs.map((cost) => {
    const next = new Float64Array(units + 1).fill(Infinity);
    const choice = new Int32Array(units + 1);
    for (let before = 0; before <= units; before++) {
      if (best[before] === Infinity) continue;
      for (let k = Math.min(cost.length - 1, units - before); k >= 0; k--) {
        const total = best[before] + cost[k];
        if (total >= next[before + k]) continue;
        next[before + k] = total;
        choice[before + k] = k;
      }
    }
    best = next;
    return choice;
  });
  const split = costs.map(() => 0);
  for (let line = costs.length - 1, left = units; line >= 0; left -= split[line--]) split[line] = choices[line][left];
  return split;
}
