import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../tests/support/arbitraries.js";
import { exp, pareto } from "../../tests/support/distributions.js";
import { coefficientOf, lines, poissonShocks, someShares, total } from "../../tests/support/lines.js";
import { allocation, areaInRed, range } from "../index.js";

const safest = (model, options = {}) =>
  allocation(model, { reserve: 1e9, horizon: 1, criterion: "ruin-probability", method: "asymptotic", ...options });
const rates = (count) => fc.array(logUniform(1e-3, 10), { minLength: count, maxLength: count });
const shapes = decimal(0.5, 12);
const byRoots = (weights, alpha) =>
  weights.map((weight) => weight ** (1 / (alpha + 1))).map((root, _, all) => root / total(all));

function expectShares(found, truth, within = 1e-6) {
  expect(Math.max(...truth.map((share, i) => Math.abs(share - found[i]))), `${found} against ${truth}`).toBeLessThan(
    within,
  );
  expectClose(total(found), 1);
}

test("Proposition 4.4.2", () => {
  const holds = (own, alpha) => expectShares(safest(poissonShocks(0, own, alpha, 0)).value, byRoots(own, alpha));
  fc.assert(fc.property(fc.integer({ min: 2, max: 12 }).chain(rates), shapes, holds), { numRuns: 40 });
});

/** Propositions 4.4.4 and 4.4.7. On the kink, each line of the pair carries half of their rates. */
function pairWeights(common, first, second) {
  if (common > Math.abs(first - second)) return [0, 0].fill((common + first + second) / 2);
  return first > second ? [first, common + second] : [common + first, second];
}

test("Propositions 4.4.4 and 4.4.7, on the kink, off it, and at its edge", () => {
  const holds = ([common, first, second, ...third], alpha) => {
    const { value } = safest(poissonShocks(common, [first, second, ...third], alpha, 0, [0, 1]));
    expectShares(value, byRoots([...pairWeights(common, first, second), ...third], alpha));
  };
  const examples = [
    [[0.25, 0.5, 0.25], 2],
    [[0.25, 0.25, 0.5, 1], 0.5],
  ];
  fc.assert(fc.property(fc.constantFrom(3, 4).chain(rates), shapes, holds), { numRuns: 100, examples });
});

test("no other split beats the solver's, near it or far", () => {
  const dependence = fc.constantFrom(
    undefined,
    { kind: "bll", p: 0.6 },
    {
      kind: "spectral",
      points: [
        [0.1, 0.9],
        [0.9, 0.1],
      ],
      weights: [1, 1],
    },
  );
  const shock = fc.record({
    rate: logUniform(1e-3, 10),
    lines: fc.shuffledSubarray(range(0, 5), { minLength: 1 }),
    dependence,
  });
  const holds = (shocks, alpha, transfer, others) => {
    const model = lines(
      6,
      shocks.map((each) => ({ ...each, claim: pareto(alpha) })),
      transfer,
    );
    const best = safest(model).value;
    const least = coefficientOf(model, alpha, { shares: best });
    for (const [i, other] of others.entries()) {
      const part = 10 ** -(i % 5);
      const shares = best.map((share, line) => (1 - part) * share + part * other[line]);
      expect(coefficientOf(model, alpha, { shares })).toBeGreaterThanOrEqual(least * (1 - 1e-9));
    }
  };
  const transfers = fc.oneof(fc.constantFrom(0, 1e-6, 0.999), decimal(0, 0.99));
  fc.assert(
    fc.property(
      fc.array(shock, { minLength: 1, maxLength: 8 }),
      shapes,
      transfers,
      fc.array(someShares(6), { minLength: 15, maxLength: 15 }),
      holds,
    ),
    { numRuns: 60 },
  );
});

test("with transfers, a quiet line gets nothing, and with full transfer any split does", () => {
  expect(safest(poissonShocks(0, [1, 0.01], 2, 0.5)).value).toEqual([1, 0]);
  expect(safest(poissonShocks(1, [1, 0.01], 2, 1))).toMatchObject({
    value: [0.5, 0.5],
    warnings: [expect.stringMatching(/every split is optimal/)],
  });
  expect(() => safest(poissonShocks(1, [1, 1], 2, 0), { notion: "and" })).toThrow(/notion is "and"/);
});

test("over an infinite horizon, independent lines are weighted by rate over gain", () => {
  const model = { ...poissonShocks(0, [1, 0.4], 3, 0), premiums: [2, 3] };
  expectShares(safest(model, { horizon: Infinity }).value, byRoots([1 / 0.5, 0.4 / 2.4], 2), 1e-3);
});

const alone = (claims, premiums) => ({
  kind: "multiline",
  premiums,
  shocks: claims.map((claim, line) => ({ rate: 1, lines: [line], claim })),
});
const leastArea = (model, options) => allocation(model, { criterion: "area-in-red", ...options });

test("Theorem 3.4.7 is exact for exponential claims, until a corner is reached", () => {
  const holds = (rate, first, second, reserve) => {
    // The time in red of a line is M' e^-Ru.
    const [[m1, r1], [m2, r2]] = [
      [1, first],
      [rate, second],
    ].map(([mu, load]) => [load ** -2, (mu * load) / (1 + load)]);
    const share = Math.min(Math.max((r2 * reserve + Math.log(m1 / m2)) / (r1 + r2) / reserve, 0), 1);
    const model = alone([exp(1), exp(rate)], [1 + first, (1 + second) / rate]);
    const { value, error } = leastArea(model, { reserve });
    expect(Math.abs(value[0] - share)).toBeLessThanOrEqual(error[0] + 1e-13);
    expect(error[0]).toBeLessThan(1e-8);
    expectShares(leastArea(model, { reserve, method: "asymptotic" }).value, [share, 1 - share]);
  };
  fc.assert(fc.property(decimal(0.3, 5), decimal(0.1, 2), decimal(0.1, 2), logUniform(0.1, 200), holds), {
    numRuns: 30,
  });
});

test.each([4, Infinity])("by %d, no other split of four unlike lines has less area", (horizon) => {
  const model = alone([pareto(4), { kind: "lognormal", meanlog: 0, sdlog: 0.7 }, exp(1), exp(100)], [1.8, 1.6, 1.3, 1]);
  const { value, warnings } = leastArea(model, { reserve: 30, horizon });
  expect([value[3], warnings]).toEqual([0, undefined]);
  const area = (shares) => areaInRed(model, { reserve: 30, horizon, shares, tolerance: 1e-8 }).value;
  const least = area(value);
  for (const [from, to] of [
    [0, 1],
    [1, 2],
    [2, 0],
    [1, 0],
    [2, 1],
    [0, 2],
    [0, 3],
  ]) {
    expect(area(value.with(from, value[from] - 1e-3).with(to, value[to] + 1e-3))).toBeGreaterThan(least);
  }
});

test.each([5, Infinity])("by %d, the rule for heavy tails is the limit of the exact optimum", (horizon) => {
  const model = alone([pareto(6), pareto(4)], [2, 3]);
  const [exact, rule] = ["exact", "asymptotic"].map(
    (method) => leastArea(model, { reserve: 1e10, horizon, method }).value[0],
  );
  expectClose(rule, exact, 1e-3);
});

test("a search far in a steep tail keeps its digits when it creeps past the end of a grid", () => {
  const model = alone([pareto(6), pareto(4)], [2, 3]);
  const [exact, rule] = ["exact", "asymptotic"].map(
    (method) => leastArea(model, { reserve: 1.3e10, horizon: 5, method }).value[0],
  );
  expectClose(rule, exact, 1e-3);
});
