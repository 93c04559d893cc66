/** How the discrete model's cost grows with the reserves, and how it stands against the recursion as printed. */
import {
  clayton,
  type DiscreteModel,
  discrete,
  empirical,
  type Model,
  markov,
  range,
  ruinProbability,
} from "../lib/index.js";
import { heilpern } from "../lib/printed/index.js";
import { ms, report, time } from "./measure.js";

// The loadings are thin, so that no curve underflows and ends early.
const threeSizes: DiscreteModel = {
  kind: "discrete",
  claimProbability: 0.415,
  claim: discrete({ values: [1, 2, 5], probabilities: [0.5, 0.2, 0.3] }),
};

/** Claims this large keep the recursion from settling into an exponential within the reserves measured. */
const largeClaims: Model = {
  kind: "discrete",
  claimProbability: 1e-5,
  claim: empirical({ values: range(1000, 100_000, 1000) }),
};

function curveTime(model: Model, count: number, horizon = Infinity): number {
  const reserve = range(0, count - 1);
  return time(() => ruinProbability(model, { reserve, horizon }));
}

export function benchDiscrete(): void {
  const cases: [string, Model, number, number?][] = [
    ["independent, 3 claim sizes", threeSizes, 5000],
    ["independent, 100 claim sizes up to 100,000", largeClaims, 5000],
    ["Markov, 3 claim sizes", { ...threeSizes, occurrence: markov({ correlation: 0.4 }) }, 5000],
    ["Clayton, 3 claim sizes", { ...threeSizes, occurrence: clayton({ theta: 1 }) }, 1000],
    ["independent, 100 claim sizes, 100 periods", largeClaims, 1000, 100],
  ];
  for (const [name, model, count, horizon] of cases) {
    const [few, many] = [count, 10 * count].map((each) => curveTime(model, each, horizon));
    const what = `Discrete, ${name}: ${(10 * count).toLocaleString("en")} reserves against a tenth of them`;
    report({ what, figures: `${ms(many)} / ${ms(few)}`, ratio: many / few, atMost: 15 });
  }
  const [printed, ours] = [time(() => heilpern.recursion(threeSizes, 4999)), curveTime(threeSizes, 5000)];
  const what = "Discrete, 5,000 reserves: the recursion as printed against ruinlab";
  report({ what, figures: `${ms(printed)} / ${ms(ours)}`, ratio: printed / ours });
}
