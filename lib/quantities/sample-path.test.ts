import { expect, test } from "vitest";
import { erlang, exp, pareto } from "../../tests/support/distributions.js";
import { range, ruinProbability, samplePath } from "../index.js";

const threshold = { kind: "threshold", premium: 3, wait: erlang(2), thresholds: [1], claims: [exp(2), exp(0.4)] };
const poisson = { kind: "renewal", premium: 1.7, wait: exp(1), claim: pareto(2.5) };
const discrete = (occurrence) => ({
  kind: "discrete",
  claimProbability: 0.3,
  claim: { kind: "geometric", ratio: 0.6 },
  occurrence,
});

test.each([
  [poisson, 5],
  [threshold, Infinity],
  [discrete(undefined), 12],
  [discrete({ kind: "comonotonic" }), 12],
  [discrete({ kind: "markov", correlation: 0.7 }), 12],
  [discrete({ kind: "markov", correlation: 0.7, start: 1 }), 12],
  [discrete({ kind: "clayton", theta: 3 }), 3],
  [discrete({ kind: "frank", theta: 4 }), 3],
  [discrete({ kind: "frank", theta: 900 }), 3],
  [discrete({ kind: "gumbel", theta: 1.7 }), 3],
  [discrete({ kind: "gumbel", theta: 1 }), 3],
])("paths of %j are ruined as often as the exact solver says", (model, horizon) => {
  const seeds = range(1, 6000);
  const ruins = seeds.filter((seed) => samplePath(model, { reserve: 1, horizon: Math.min(horizon, 30), seed }).ruin);
  const { value } = ruinProbability(model, { reserve: 1, horizon });
  expect(Math.abs(ruins.length / seeds.length - value)).toBeLessThan(4 * Math.sqrt(value / seeds.length));
});

test("a path adds up, and the wait before each claim picks its class", () => {
  const { times, surplus, claims } = samplePath(threshold, { reserve: 4, horizon: 50, seed: 7 });
  expect(times).toEqual([0, ...claims.flatMap(({ time }) => [time, time]), 50]);
  expect(surplus.at(-1)).toBeCloseTo(4 + 150 - claims.reduce((total, { amount }) => total + amount, 0), 10);
  expect(claims.map(({ cause }) => cause)).toEqual(
    claims.map(({ time }, i) => +(time - (claims[i - 1]?.time ?? 0) >= 1)),
  );
});

test("a seed fixes the path, and a longer horizon continues it", () => {
  const claims = (horizon, seed) => samplePath(poisson, { reserve: 0, horizon, seed }).claims;
  expect(claims(30, 5).filter(({ time }) => time <= 10)).toEqual(claims(10, 5));
  expect(claims(10, 6)).not.toEqual(claims(10, 5));
});

test("a path without end is refused", () => {
  expect(() => samplePath(poisson, { reserve: 0 })).toThrow(/horizon is missing/);
  expect(() =>
    samplePath(discrete({ kind: "markov", correlation: 1, start: 0 }), { reserve: 0, horizon: 1e9 }),
  ).toThrow(/limit of 1,000,000/);
});
