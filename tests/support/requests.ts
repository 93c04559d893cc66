/** Small models and options that, between them, hold every field of a request and reach every solver. */
import { erlang, exp, pareto } from "./distributions.js";

const poisson = (premium, rate, claim) => ({ kind: "renewal", premium, wait: exp(rate), claim });
const gauge = (kind, ordinary, severe) => ({
  kind,
  premium: 2,
  wait: exp(1),
  threshold: 0.5,
  run: 2,
  ordinary,
  severe,
});
const discrete = (occurrence) => ({
  kind: "discrete",
  claimProbability: 0.15,
  claim: { kind: "geometric", ratio: 0.8 },
  occurrence,
});
const shocks = (claim, larger, common) => [
  { rate: 1, lines: [0], claim: larger },
  { rate: 0.5, lines: [1], claim },
  ...(common ? [{ rate: 0.2, lines: [0, 1], claim, dependence: common }] : []),
];
const bll = { kind: "bll", p: 0.6 };

export const MODELS = {
  "compound Poisson, exponential claims": poisson(1.5, 1, exp(1)),
  "compound Poisson, heavy claims": poisson(1.5, 1, { kind: "lomax", shape: 4, scale: 3 }),
  "comonotonic claims": {
    ...poisson(3, 1, { kind: "empirical", values: [1.4, 2] }),
    dependence: { kind: "comonotonic" },
  },
  "renewal, heavy claims": { kind: "renewal", premium: 2, wait: erlang(2), claim: pareto(2.5) },
  "renewal, dependent claims": { kind: "renewal", premium: 2, wait: erlang(2), claim: pareto(2.5), dependence: bll },
  threshold: { kind: "threshold", premium: 2.5, wait: exp(1), thresholds: [0.8], claims: [exp(1), exp(0.5)] },
  "threshold, dependent claims": {
    kind: "threshold",
    premium: 2,
    wait: exp(1),
    thresholds: [0.8],
    claims: [pareto(3), pareto(2)],
    dependence: bll,
  },
  earthquake: { ...gauge("earthquake", pareto(3), pareto(2)), dependence: bll },
  "threshold, Erlang waits": {
    kind: "threshold",
    premium: 2.5,
    wait: erlang(2),
    thresholds: [0.8],
    claims: [exp(1), exp(0.5)],
  },
  flood: gauge("flood", exp(1), exp(0.3)),
  "flood, dependent claims": { ...gauge("flood", pareto(3), pareto(2)), dependence: bll },
  modulated: {
    kind: "modulated",
    generator: [
      [-1, 1],
      [0.5, -0.5],
    ],
    initial: [0.8, 0.2],
    states: [poisson(2, 1, pareto(2.5)), poisson(6, 2, pareto(2.5, 1.5))],
  },
  "modulated, dependent claims": {
    kind: "modulated",
    generator: [
      [-1, 1],
      [0.5, -0.5],
    ],
    initial: [0.8, 0.2],
    states: [poisson(2, 1, exp(1)), { ...poisson(4, 1, { kind: "empirical", values: [1.4, 2] }), dependence: bll }],
  },
  "independent lines": { kind: "multiline", premiums: [2, 1], transfer: 0, shocks: shocks(exp(1), exp(0.7)) },
  "lines with a common shock": {
    kind: "multiline",
    premiums: [3, 1.5],
    transfer: 0.2,
    shocks: shocks(pareto(3.5), pareto(3.5, 1.4), bll),
  },
  "lines that share all": { kind: "multiline", premiums: [2, 1], transfer: 1, shocks: shocks(exp(1), exp(0.7)) },
  "discrete, Markov occurrences": discrete({ kind: "markov", correlation: 0.4, start: 1 }),
  "discrete, Clayton occurrences": discrete({ kind: "clayton", theta: 0.3 }),
};

const exact = { method: "exact", tolerance: 1e-4 };
const asymptotic = { method: "asymptotic" };
const simulated = { method: "simulation", tolerance: 1e-3, seed: 3, paths: 600, estimator: "plain" };
const shares = ({ premiums }) => premiums && { shares: [0.7, 0.3] };
const notion = ({ premiums }) => premiums && { notion: "transfer" };

/**
 * Whether a request would take seconds: a mean over the factors of several classes, over a continuous factor in finite time, or
 * under a search. The tests that sweep every request leave these to the solver's own tests.
 */
export function isSlow({ model, quantity, method, horizon }) {
  const hasFactor = [model, ...(model.states ?? [])].some(({ dependence }) => dependence?.kind === "bll");
  const isQuick =
    quantity === "ruin-probability" && (model.kind === "modulated" || (model.kind === "renewal" && !horizon));
  return hasFactor && method === "exact" && /^(ruin-probability|required-reserve)$/.test(quantity) && !isQuick;
}

/** Each gives the quantity and the options of a request, for a model. */
export const OPTIONS = [
  ...[exact, asymptotic, simulated].flatMap((method) =>
    [{ horizon: 3 }, {}].flatMap((horizon) => {
      const common = { ...method, ...horizon };
      const reserve = method === asymptotic ? 100 : 3;
      const probability = method === asymptotic ? 1e-5 : 0.04;
      return [
        (model) => ({ quantity: "ruin-probability", reserve, ...common, ...shares(model), ...notion(model) }),
        (model) => ({ quantity: "required-reserve", probability, ...common, ...shares(model), ...notion(model) }),
        (model) => ({ quantity: "time-in-red", reserve, whileSolvent: false, ...common, ...shares(model) }),
        (model) => ({ quantity: "area-in-red", reserve, whileSolvent: false, ...common, ...shares(model) }),
        (model) => ({
          quantity: "allocation",
          reserve: 3 * reserve,
          criterion: "area-in-red",
          whileSolvent: false,
          ...common,
          ...notion(model),
        }),
        (model) => ({
          quantity: "allocation",
          reserve,
          criterion: "ruin-probability",
          ...common,
          ...(method === simulated && { paths: 4000, tolerance: 0.03 }),
          ...notion(model),
        }),
      ];
    }),
  ),
  () => ({ quantity: "ruin-probability", reserve: 2, ...simulated, estimator: undefined }),
  () => ({ quantity: "ruin-probability", reserve: 2, horizon: 3, ...simulated, estimator: undefined }),
  (model) => ({ quantity: "time-in-red", reserve: 3, horizon: 3, whileSolvent: true, ...simulated, ...shares(model) }),
  (model) => ({ quantity: "area-in-red", reserve: 3, horizon: 3, whileSolvent: true, ...simulated, ...shares(model) }),
  () => ({ quantity: "allocation", reserve: 9, criterion: "time-in-red", ...exact }),
  () => ({ quantity: "adjustment-coefficient", ...simulated, ...exact }),
  () => ({ quantity: "severe-count", count: 1, horizon: 3, ...exact }),
  () => ({ quantity: "severe-count", count: 1, horizon: 3, ...simulated }),
  () => ({ quantity: "severe-count", count: 1, horizon: 3, given: 4, by: "formulas" }),
  () => ({ quantity: "ruin-by-cause", reserve: 2, cause: 0 }),
  () => ({ quantity: "ruin-transform", reserve: 2, discount: 0.1, deficitDiscount: 0.5 }),
  () => ({
    quantity: "gerber-shiu",
    reserve: 2,
    discount: 0.1,
    penalty: { kind: "layer", deductible: 1, limit: 2, of: "deficit" },
  }),
];
