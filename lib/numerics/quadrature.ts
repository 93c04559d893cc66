import { Refusal } from "../checks/refusal.js";
import { type Estimate, UNDERFLOW } from "./estimate.js";
import { LEGENDRE, type Rule } from "./gauss.js";

const MOST_PANELS = 2000;

interface Panel extends Estimate {
  from: number;
  to: number;
}

/**
 * The integral of `f` from the first of `breaks` to the last, to a relative `tolerance`.
 * The panel with the largest error is halved until the total is met. `breaks` must mark every kink and narrow peak.
 */
export function integrate(f: (x: number) => number, breaks: readonly number[], tolerance: number): Estimate {
  const panels = breaks.slice(1).map((to, i) => measure(f, breaks[i], to));
  while (panels.length < MOST_PANELS + breaks.length) {
    let [value, error, worst] = [0, 0, 0];
    panels.forEach((panel, i) => {
      value += panel.value;
      error += panel.error;
      if (panel.error > panels[worst].error) worst = i;
    });
    if (error <= tolerance * Math.abs(value) + UNDERFLOW) return { value, error };
    const { from, to } = panels[worst];
    const middle = (from + to) / 2;
    panels.splice(worst, 1, measure(f, from, middle), measure(f, middle, to));
  }
  throw new Refusal(`an integral did not reach a relative error of ${tolerance.toPrecision(1)} at these parameters`);
}

function measure(f: (x: number) => number, from: number, to: number): Panel {
  const apply = ({ nodes, weights }: Rule): number => {
    let mean = 0;
    for (let i = 0; i < nodes.length; i++) mean += weights[i] * f((from + to) / 2 + (nodes[i] * (to - from)) / 2);
    return mean * (to - from);
  };
  const value = apply(LEGENDRE.fine);
  return { from, to, value, error: Math.abs(value - apply(LEGENDRE.coarse)) };
}
