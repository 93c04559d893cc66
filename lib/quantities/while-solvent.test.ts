/** The time and area in red while the company is solvent, and the allocations by them and by the plain time in red. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { decimal } from "../../tests/support/arbitraries.js";
import { exp, pareto } from "../../tests/support/distributions.js";
import { total } from "../../tests/support/lines.js";
import { poisson } from "../../tests/support/poisson-oracles.js";
import { allocation, areaInRed, areaInRedBound, range, timeInRed } from "../index.js";
import { Random } from "../numerics/random.js";
import { cheapestSplit } from "../solvers/optimisers/lattice-split.js";

const solvent = { whileSolvent: true, tolerance: 0.02 };
const book = (premiums, shocks) => ({ kind: "multiline", premiums, shocks });
const constant = (value) => ({ kind: "constant", value });

function expectAgreement({ value, standardError, warnings }, truth, truthError = 0) {
  expect(warnings).toBeUndefined();
  for (const [i, each] of [truth].flat().entries())
    expect(Math.abs([value].flat()[i] - each) / Math.hypot([standardError].flat()[i], truthError)).toBeLessThan(4);
}

/** The time and the area for constant claims: a sum over each shock's Poisson count, and the midpoint rule in time. */
function bySummation({ premiums, shocks }, reserves, horizon, whileSolvent) {
  const steps = 100;
  const found = [0, 0];
  const visit = (shock, time, probability, surpluses) => {
    if (shock === shocks.length) {
      if (whileSolvent && total(surpluses) <= 0) return;
      for (const surplus of surpluses.filter((each) => each < 0)) {
        found[0] += (probability * horizon) / steps;
        found[1] -= (surplus * probability * horizon) / steps;
      }
      return;
    }
    const { rate, lines, claim } = shocks[shock];
    let term = probability * Math.exp(-rate * time);
    for (let count = 0; term > 1e-6; term *= (rate * time) / ++count) {
      const after = surpluses.map((surplus, line) => surplus - (lines.includes(line) ? count * claim.value : 0));
      visit(shock + 1, time, term, after);
    }
  };
  for (const time of range(0.5, steps).map((step) => (step * horizon) / steps))
    visit(
      0,
      time,
      1,
      reserves.map((reserve, line) => reserve + premiums[line] * time),
    );
  return found;
}

test("with constant claims and a common shock, both agree with a sum over the counts", () => {
  const triple = (arbitrary) => fc.array(arbitrary, { minLength: 3, maxLength: 3 });
  const property = fc.property(
    triple(decimal(0.3, 0.9)),
    triple(decimal(1.1, 2.3)),
    decimal(0.2, 0.8),
    (rates, sizes, share) => {
      const shocks = [[0], [1], [0, 1]].map((lines, i) => ({ rate: rates[i], lines, claim: constant(sizes[i]) }));
      const model = book([1.7, 2.3], shocks);
      const options = { reserve: [0, 2.1], shares: [share, 1 - share], horizon: 1.9, ...solvent };
      const truths = options.reserve.map((u) => bySummation(model, [share * u, (1 - share) * u], 1.9, true));
      for (const [order, quantity] of [timeInRed, areaInRed].entries())
        expectAgreement(
          quantity(model, options),
          truths.map((truth) => truth[order]),
        );
    },
  );
  fc.assert(property, { numRuns: 3 });
});

test("beside a line that holds its reserve, a heavy tail gives differences of the plain quantities", () => {
  const claim = pareto(1.5);
  const model = book([4, 1e-100], [{ rate: 1, lines: [0], claim }]);
  const plain = (quantity, reserve) => quantity(poisson(claim, 4), { reserve, horizon: 2, tolerance: 1e-4 }).value;
  const options = { reserve: 1000, shares: [0.3, 0.7], horizon: 2, ...solvent };
  expectAgreement(timeInRed(model, options), plain(timeInRed, 300) - plain(timeInRed, 1000));
  expectAgreement(
    areaInRed(model, options),
    plain(areaInRed, 300) - plain(areaInRed, 1000) - 700 * plain(timeInRed, 1000),
  );
});

test("the area is finite even where the claims have no mean", () => {
  const model = book(
    [1, 1],
    [0, 1].map((line) => ({ rate: 0.5, lines: [line], claim: pareto(0.5) })),
  );
  const options = { reserve: 2e6, horizon: 1 };
  expect(() => areaInRed(model, options)).toThrow(/is infinite/);
  // One claim between u / 2 and u, on either line, leaves its excess over u / 2 for half the horizon on average.
  const excess = Math.sqrt(2e6) - 2 * Math.sqrt(1e6) + 1e6 / Math.sqrt(2e6);
  expectAgreement(areaInRed(model, { ...options, ...solvent, tolerance: 0.04 }), excess / 2);
  expectAgreement(allocation(model, { ...options, ...solvent, criterion: "area-in-red" }), [0.5, 0.5]);
});

test("a modulated book agrees with a naive simulation that looks once, at a random time", () => {
  const premiums = [
    [2, 0.6],
    [0.5, 3],
  ];
  const states = premiums.map((own, state) =>
    book(own, [
      { rate: 1, lines: [state], claim: exp(0.8) },
      { rate: 0.5, lines: [0, 1], claim: exp(2) },
    ]),
  );
  const generator = [
    [-1, 1],
    [1, -1],
  ];
  const model = { kind: "modulated", generator, initial: [1, 0], states };
  const random = new Random(7);
  const samples = Array.from({ length: 50_000 }, () => {
    let surpluses = [0.4, 0.6];
    for (let state = 0, left = 3 * random.uniform(); ; ) {
      const wait = Math.min(random.exponential() / 2.5, left);
      surpluses = surpluses.map((surplus, line) => surplus + premiums[state][line] * wait);
      if (wait === left) break;
      left -= wait;
      const event = 2.5 * random.uniform();
      const size = random.exponential();
      if (event < 1) state = 1 - state;
      else if (event < 2) surpluses[state] -= size / 0.8;
      else surpluses = surpluses.map((surplus) => surplus - size / 2);
    }
    const deficit = total(surpluses) > 0 ? Math.max(-Math.min(...surpluses), 0) : 0;
    return [3 * Math.sign(deficit), 3 * deficit];
  });
  for (const [order, quantity] of [timeInRed, areaInRed].entries()) {
    const [mean, square] = [1, 2].map((power) => total(samples.map((each) => each[order] ** power)) / samples.length);
    const answer = quantity(model, { reserve: 1, shares: [0.4, 0.6], horizon: 3, ...solvent });
    expectAgreement(answer, mean, Math.sqrt((square - mean ** 2) / samples.length));
  }
});

test.each([timeInRed, areaInRed])("the dependence between lines shows only while solvent, case %#", (quantity) => {
  const claim = exp(1);
  const common = (dependence) => book([1.3, 1.3], [{ rate: 1, lines: [0, 1], claim, dependence }]);
  const apart = book(
    [1.3, 1.3],
    [0, 1].map((line) => ({ rate: 1, lines: [line], claim })),
  );
  const models = [apart, common({ kind: "independent" }), common({ kind: "bll", p: 0.8 })];
  const options = { reserve: 3, horizon: 4 };
  expect(new Set(models.map((model) => quantity(model, { ...options, tolerance: 1e-3 }).value)).size).toBe(1);
  const found = models.map((model) => quantity(model, { ...options, ...solvent }));
  for (const i of [1, 2])
    expect(found[i].value + 4 * found[i].standardError).toBeLessThan(
      found[i - 1].value - 4 * found[i - 1].standardError,
    );
  // Lines that move as one are in red only when the company is.
  expect(quantity(common({ kind: "comonotonic" }), { ...options, ...solvent, paths: 1000 }).value).toBe(0);
});

const pair = book(
  [1.25, 0.9],
  [1, 2].map((rate, line) => ({ rate: 1, lines: [line], claim: exp(rate) })),
);

test("one line is never in red while it is solvent", () => {
  for (const quantity of [timeInRed, areaInRed])
    for (const method of ["auto", "asymptotic", "simulation"])
      expect(quantity(poisson(pareto(0.5), 1), { reserve: [0, 1], method, ...solvent }).value).toEqual([0, 0]);
});

test.each([
  [timeInRed, { method: "exact" }, /needs a request without "whileSolvent"; use method "simulation"/],
  [areaInRed, { method: "asymptotic" }, /needs a request without "whileSolvent"; use method "simulation"/],
  [allocation, { method: "exact", criterion: "area-in-red" }, /needs a request without "whileSolvent"/],
  [timeInRed, { horizon: Infinity }, /simulation needs a finite horizon; give a horizon/],
  [timeInRed, { whileSolvent: "yes" }, /must be true or false/],
  [allocation, { criterion: "ruin-probability" }, /whileSolvent is true, but must be false unless/],
  [allocation, { criterion: "time-in-red", reserve: 500, paths: 1000 }, /too rare at this reserve/],
  [areaInRedBound, {}, /The bound is for the plain area/],
])("the option is never ignored, case %#", (quantity, options, message) =>
  expect(() => quantity(pair, { reserve: 3, horizon: 2, ...solvent, ...options })).toThrow(message),
);

test("dynamic programming finds the cheapest split of any costs", () => {
  const cost = fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.tuple(cost, cost, cost), fc.integer({ min: 0, max: 12 }), (costs, units) => {
    const costOf = (split) => total(split.map((k, line) => costs[line][k] ?? Infinity));
    const all = range(0, 4).flatMap((a) => range(0, 4).map((b) => costOf([a, b, units - a - b])));
    const found = cheapestSplit(costs, units);
    expect([total(found), costOf(found)]).toEqual([units, Math.min(...all)]);
  });
  fc.assert(property);
});

/** The first line's share, among `shares`, at which `criterion` is smallest. */
function bestOf(shares, criterion) {
  const values = shares.map(criterion);
  const best = shares[values.indexOf(Math.min(...values))];
  return [best, 1 - best];
}

test.each([
  ["time-in-red", false],
  ["time-in-red", true],
  ["area-in-red", true],
])("with constant claims, the allocation by %s is the global minimum, while solvent: %s", (criterion, whileSolvent) => {
  // The time in red has a local minimum wherever a line's reserve just covers one more claim.
  const model = book(
    [0.3, 0.4],
    [1.3, 0.9].map((size, line) => ({ rate: 0.7, lines: [line], claim: constant(size) })),
  );
  const truth = bestOf(
    range(0, 1, 0.01),
    (share) => bySummation(model, [3 * share, 3 - 3 * share], 1, whileSolvent)[Number(criterion === "area-in-red")],
  );
  expectAgreement(allocation(model, { reserve: 3, horizon: 1, criterion, whileSolvent }), truth, 0.003);
});

test("over an infinite horizon, the allocation by time is exact", () => {
  const { value, error, method } = allocation(pair, { reserve: 12, criterion: "time-in-red" });
  const timeAt = (share) => timeInRed(pair, { reserve: 12, shares: [share, 1 - share] }).value;
  expect(method).toBe("exact");
  expect(error[0]).toBeLessThan(1e-6);
  expect(bestOf([value[0] - 1e-5, value[0], value[0] + 1e-5], timeAt)[0]).toBe(value[0]);
});

test("a tighter tolerance closes in on the best split", () => {
  // Line 0 needs 1.3 to be safe from one claim, and line 1 gains little from the rest.
  const model = book(
    [1e-3, 1e-3],
    [
      { rate: 1, lines: [0], claim: constant(1.3) },
      { rate: 0.5, lines: [1], claim: exp(1) },
    ],
  );
  const answer = allocation(model, { reserve: 2.07, horizon: 0.5, criterion: "time-in-red", tolerance: 1e-3 });
  expect(answer.standardError[0]).toBeLessThanOrEqual(1e-3);
  expectAgreement(answer, [1.3 / 2.07]);
});

test("two distant splits that are equally good are not averaged", () => {
  const model = book(
    [0.01, 0.01],
    [0, 1].map((line) => ({ rate: 1, lines: [line], claim: constant(1) })),
  );
  const { value } = allocation(model, { reserve: 1.2, horizon: 0.5, criterion: "time-in-red", paths: 5000 });
  expect(Math.max(...value) * 1.2).toBeGreaterThan(0.99);
});
