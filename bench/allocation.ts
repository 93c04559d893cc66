/** How the cost of the allocation grows with the lines. */
import { allocation, exponential, type MultilineModel, pareto, range, type Shock } from "../lib/index.js";
import { Random } from "../lib/numerics/random.js";
import { growth } from "./measure.js";

/** Four comonotonic shocks for each line. Each hits one line surely, and any other with probability 1/5. */
function book(count: number, transfer: number, claim: Shock["claim"]): MultilineModel {
  const random = new Random(1);
  const all = range(0, count - 1);
  const shocks = range(1, 4 * count).map((i) => ({
    rate: random.exponential(),
    lines: all.filter((line) => line === i % count || random.uniform() < 0.2),
    claim,
  }));
  return { kind: "multiline", premiums: all.map(() => 10 + 2 * count), transfer, shocks };
}

function minimiseRuin(count: number, transfer: number): unknown {
  const model = book(count, transfer, pareto({ shape: 2, min: 1 }));
  return allocation(model, { reserve: 1e6, horizon: 1, criterion: "ruin-probability", method: "asymptotic" });
}

export function withoutTransfer(count: number): unknown {
  return minimiseRuin(count, 0);
}

export function withTransfer(count: number): unknown {
  return minimiseRuin(count, 0.05);
}

export function minimiseArea(count: number): unknown {
  return allocation(book(count, 0, exponential({ rate: 1 })), {
    reserve: 5 * count,
    horizon: 1,
    criterion: "area-in-red",
  });
}

export function benchAllocation(): void {
  growth("Minimum ruin, no transfer, lines", import.meta.url, withoutTransfer, [5, 50]);
  growth("Minimum ruin, transfer 0.05, lines", import.meta.url, withTransfer, [5, 50]);
  growth("Minimum area in red, exact in finite time, lines", import.meta.url, minimiseArea, [5, 50]);
}
