/** Models that describe the same surplus process get the same answers, and the same refusals, whatever their kind. */
import { expect, test } from "vitest";
import { compute, Refusal } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";
import { erlang, exp } from "./support/distributions.js";

const renewal = (claim, rate = 1, premium = 3) => ({ kind: "renewal", premium, wait: exp(rate), claim });
const oneState = (state) => ({ kind: "modulated", generator: [[0]], initial: [1], states: [state] });
const SWITCHING = [
  [-1, 1],
  [2, -2],
];

/** Many ways to write the compound Poisson model with rate 1, premium 3 and this claim. */
function compoundPoissonAs(claim) {
  const model = renewal(claim);
  const { premium, wait } = model;
  const other = exp(0.01);
  const line = (shocks) => ({ kind: "multiline", premiums: [premium], shocks });
  return [
    model,
    { ...model, wait: { kind: "gamma", shape: 1, rate: 1 } },
    { ...model, dependence: { kind: "gumbel", theta: 1 } },
    oneState(model),
    { kind: "modulated", generator: SWITCHING, initial: [0.3, 0.7], states: [model, model] },
    { kind: "modulated", generator: [[0, 0], SWITCHING[1]], initial: [1, 0], states: [model, renewal(other)] },
    line([{ rate: 1, lines: [0], claim }]),
    line([0.25, 0.75].map((rate) => ({ rate, lines: [0], claim }))),
    { kind: "threshold", premium, wait, thresholds: [], claims: [claim] },
    { kind: "threshold", premium, wait, thresholds: [0.7], claims: [claim, claim] },
    { kind: "earthquake", premium, wait, threshold: 0.7, run: 3, ordinary: claim, severe: claim },
    { kind: "flood", premium, wait, threshold: 0.7, run: 2, ordinary: claim, severe: claim },
  ];
}

const bands = { premium: 3, wait: erlang(2) };
const twoLines = (dependence) => ({
  kind: "multiline",
  premiums: [2, 1],
  transfer: 1,
  shocks: [{ rate: 1, lines: [0, 1], claim: exp(1), dependence }],
});

const OF_RUIN = [
  { quantity: "ruin-probability", reserve: [0, 5] },
  { quantity: "ruin-probability", reserve: 5, horizon: 4, method: "exact" },
  { quantity: "ruin-probability", reserve: 500, method: "asymptotic" },
  { quantity: "required-reserve", probability: 0.01, method: "exact" },
  { quantity: "adjustment-coefficient" },
  { quantity: "ruin-transform", reserve: 2, discount: 0.1 },
  { quantity: "gerber-shiu", reserve: 2, penalty: { kind: "power", exponent: 1 } },
];
const ALL = [
  ...OF_RUIN,
  { quantity: "ruin-probability", reserve: 500, horizon: 4, method: "asymptotic" },
  { quantity: "time-in-red", reserve: 2, method: "exact" },
  { quantity: "area-in-red", reserve: 2, horizon: 4, method: "exact" },
];

test.each([
  ["compound Poisson with light tails", compoundPoissonAs(erlang(2)), ALL],
  ["compound Poisson with heavy tails", compoundPoissonAs({ kind: "lomax", shape: 3.5, scale: 2 }), ALL],
  [
    "an earthquake after one long wait",
    [
      { kind: "threshold", ...bands, thresholds: [1], claims: [exp(1), exp(0.4)] },
      { kind: "threshold", ...bands, thresholds: [0.5, 1], claims: [exp(1), exp(1), exp(0.4)] },
      { kind: "earthquake", ...bands, threshold: 1, run: 1, ordinary: exp(1), severe: exp(0.4) },
    ],
    [...ALL, { quantity: "severe-count", horizon: 3, count: 1 }],
  ],
  ["the total of lines with independent claims", [renewal(erlang(2, 1)), twoLines({ kind: "independent" })], OF_RUIN],
  ["the total of lines with equal claims", [renewal(exp(0.5)), twoLines({ kind: "comonotonic" })], OF_RUIN],
])("%s", async (_, models, requests) => {
  for (const options of requests) {
    const answers = [];
    for (const model of models) answers.push(await compute({ model, ...options }).catch((error) => error));
    const [first] = answers;
    for (const [i, answer] of answers.entries()) {
      const where = `${JSON.stringify(options)} for ${JSON.stringify(models[i])}: ${answer.message}`;
      expect(answer instanceof Refusal, where).toBe(first instanceof Refusal);
      if (first instanceof Refusal) continue;
      expect(answer.method, where).toBe(first.method);
      for (const [k, value] of [answer.value].flat().entries()) expectClose(value, [first.value].flat()[k], 1e-9);
    }
  }
});
