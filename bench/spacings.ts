/** The distributions of the severe counts: against the printed enumeration, in a sweep, and as the claims grow. */
import { bll, exponential, type GaugeModel, pareto, range, ruinProbability, severeCount } from "../lib/index.js";
import { growth, ms, report, times } from "./measure.js";

let calls = 0;

/** Each model has a rate that differs in its last digits, so that nothing is remembered from the call before. */
function flood(): GaugeModel {
  const wait = exponential({ rate: 1 + 1e-14 * calls++ });
  const [ordinary, severe] = [6, 2.5].map((shape) => pareto({ shape, min: 1 }));
  return { kind: "flood", premium: 10, wait, threshold: 1, run: 2, ordinary, severe };
}

function psi(model: GaugeModel, p: number, horizon: number): unknown {
  return ruinProbability({ ...model, dependence: bll({ p }) }, { reserve: 1e6, horizon, method: "asymptotic" });
}

export function coefficient(claims: number): unknown {
  return psi(flood(), 0.4, claims);
}

export function wholeDistribution(claims: number): unknown {
  return severeCount(flood(), { horizon: claims, count: range(0, claims) });
}

export function benchSpacings(): void {
  const question = { horizon: 40, given: 40, count: range(0, 13) };
  const [printed, ours] = times(
    () => severeCount(flood(), { ...question, by: "formulas" }),
    () => severeCount(flood(), question),
  );
  const what = "M- given 40 claims: the printed enumeration against the default";
  report({ what, figures: `${ms(printed)} / ${ms(ours)}`, ratio: printed / ours, atLeast: 100 });

  const [one, sweep] = times(
    () => coefficient(200),
    () => {
      const model = flood();
      for (const p of range(0, 1, 0.01)) psi(model, p, 200);
    },
  );
  report({
    what: "Flood, 200 claims expected: 101 values of p against one",
    figures: `${ms(sweep)} / ${ms(one)}`,
    ratio: sweep / one,
    atMost: 5,
  });

  for (const sizes of [
    [20, 200],
    [200, 1000],
  ] as [number, number][]) {
    growth("Flood, asymptotic ruin, claims expected", import.meta.url, coefficient, sizes);
    growth("Flood, the distribution of M- down to 1e-300, claims expected", import.meta.url, wholeDistribution, sizes);
  }
}
