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
import { ms, report, times } from "./measure.js";

// The loadings are thin, so that no curve underflows and ends early.
const threeSizes: DiscreteModel = {
  kind: "discrete",
  claimProbability: 0.415,
  claim: discrete({ values: [1, 2, 5], probabilities: [0.5, 0.2, 0.3] }),
};

const hundredSizes: Model = {
  kind: "discrete",
  claimProbability: 0.0019,
  claim: empirical({ values: range(10, 1000, 10) }),
};

function curve(model: Model, count: number, horizon = Infinity): () => unknown {
  const reserve = range(0, count - 1);
  return () => ruinProbability(model, { reserve, horizon });
}

export function benchDiscrete(): void {
  const compare = (name: string, model: Model, count: number, horizon: number, atMost?: number): void => {
    const [few, many] = times(curve(model, count, horizon), curve(model, 10 * count, horizon));
    const what = `Discrete, ${name}: ${(10 * count).toLocaleString("en")} reserves against a tenth of them`;
    report({ what, figures: `${ms(many)} / ${ms(few)}`, ratio: many / few, atMost });
  };
  const cases: [string, Model, number?][] = [
    ["independent, 3 claim sizes", threeSizes],
    ["independent, 100 claim sizes", hundredSizes],
    ["Markov, 3 claim sizes", { ...threeSizes, occurrence: markov({ correlation: 0.4 }) }],
    ["Clayton, 3 claim sizes", { ...threeSizes, occurrence: clayton({ theta: 1 }) }],
    ["independent, 3 claim sizes, 100 periods", threeSizes, 100],
  ];
  for (const [name, model, horizon = Infinity] of cases) compare(name, model, 1000, horizon, 15);
  compare("independent, 100 claim sizes", hundredSizes, 10_000, Infinity, 15);
  // Past 16,384 entries V8 takes fresh pages for each array, and filling the answer's two is then half of this case.
  compare("independent, 3 claim sizes", threeSizes, 10_000, Infinity);
  const [printed, ours] = times(() => heilpern.recursion(threeSizes, 4999), curve(threeSizes, 5000));
  const what = "Discrete, 5,000 reserves: the recursion as printed against ruinlab";
  report({ what, figures: `${ms(printed)} / ${ms(ours)}`, ratio: printed / ours });
}
