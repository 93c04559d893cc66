/** A claim at the horizon counts, a wait at a threshold is long, and a surplus of 0 is no ruin, in any units. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { areaInRed, ruinProbability, samplePath, severeCount, timeInRed } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";
import { exp } from "./support/distributions.js";

/** Units in which whole numbers are no longer exact, and their sums land on either side of a tie. */
const unit = fc.oneof(
  fc.constantFrom(0.1, 0.7, 1 / 3, 1 / 12, 1 / 52, 1 / 365, 1.1, 1e-7, 1234567.89),
  fc.integer({ min: 1, max: 9999 }).map((n) => n / 1000),
);
const wholes = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 1, maxLength: 3 });
const sample = (values, size) => ({ kind: "empirical", values: values.map((value) => value * size) });

/** Each case is a model and its options in whole numbers, as a function of the units of money and time. */
const cases = fc
  .record({
    kind: fc.constantFrom("renewal", "threshold", "earthquake", "flood"),
    waits: wholes(1, 3),
    small: wholes(0, 3),
    large: wholes(2, 7),
    premium: fc.integer({ min: 1, max: 2 }),
    threshold: fc.integer({ min: 1, max: 3 }),
    run: fc.integer({ min: 1, max: 2 }),
    reserve: fc.integer({ min: 0, max: 4 }),
    horizon: fc.integer({ min: 1, max: 12 }),
  })
  .map(({ kind, waits, small, large, premium, threshold, run, reserve, horizon }) => (money, time) => {
    const [ordinary, severe] = [small, large].map((values) => sample(values, money));
    // The threshold is converted by another route than the waits, as it would be if each were typed in.
    const limit = threshold / (1 / time);
    const own = {
      renewal: { claim: sample([...small, ...large], money) },
      threshold: { thresholds: [limit], claims: [ordinary, severe] },
    }[kind] ?? { threshold: limit, run, ordinary, severe };
    const model = { kind, premium: (premium * money) / time, wait: sample(waits, time), ...own };
    return [model, { reserve: reserve * money, horizon: horizon * time }];
  });

const plain = { method: "simulation", estimator: "plain", paths: 200, tolerance: 1e-4 };

test("a simulation draws the same paths, and finds the same ruins, in any units", () => {
  fc.assert(
    fc.property(cases, unit, unit, (inUnits, money, time) => {
      const [whole, scaled] = [inUnits(1, 1), inUnits(money, time)];
      const both = (quantity) =>
        [whole, scaled].map(([model, options]) => quantity(model, { ...options, ...plain }).value);
      const [ruin, ruinScaled] = both(ruinProbability);
      expectClose(ruinScaled, ruin, 1e-9);
      const [red, redScaled] = both(timeInRed);
      expectClose(redScaled / time + 1, red + 1, 1e-9);
      const [area, areaScaled] = both(areaInRed);
      expectClose(areaScaled / (time * money) + 1, area + 1, 1e-9);
    }),
  );
});

test("a sample path has the same claims and the same ruin in any units", () => {
  fc.assert(
    fc.property(cases, unit, unit, fc.nat(), (inUnits, money, time, seed) => {
      const [whole, scaled] = [inUnits(1, 1), inUnits(money, time)].map(([model, options]) =>
        samplePath(model, { ...options, seed }),
      );
      const inWholes = (values, size) => values.map((value) => Math.round(value / size) + 0);
      expect(inWholes(scaled.times, time)).toEqual(whole.times);
      expect(inWholes(scaled.surplus, money)).toEqual(whole.surplus);
      expect(scaled.surplus.map(Math.sign)).toEqual(whole.surplus.map(Math.sign));
      expect(scaled.ruin && Math.round(scaled.ruin / time)).toBe(whole.ruin);
    }),
  );
});

test("the exact number of severe claims is the same in any units, and is what paths count", () => {
  fc.assert(
    fc.property(cases, unit, (inUnits, time) => {
      const [whole, scaled] = [inUnits(1, 1), inUnits(1, time)];
      fc.pre(whole[0].kind !== "renewal");
      const counts = ([model, { horizon }], options) =>
        severeCount(model, { horizon, count: [0, 1, 2], ...options }).value;
      for (const options of [{ method: "exact" }, plain]) {
        const expected = counts(whole, options);
        for (const [i, value] of counts(scaled, options).entries()) expectClose(value + 1, expected[i] + 1, 1e-9);
      }
    }),
    { numRuns: 40 },
  );
});

/** The exact probability of ruin in a model whose numbers are all whole, by going through every path. */
function byEveryPath({ premium, wait, claim }, surplus, timeLeft) {
  let total = 0;
  for (const w of wait.values.filter((each) => each <= timeLeft)) {
    for (const x of claim.values) {
      const next = surplus + premium * w - x;
      total += next < 0 ? 1 : byEveryPath({ premium, wait, claim }, next, timeLeft - w);
    }
  }
  return total / (wait.values.length * claim.values.length);
}

test.each(["plain", "tilting"])("the estimator %s settles each tie as a count of all paths does", (estimator) => {
  const modelIn = (money, time) => ({
    kind: "renewal",
    premium: money / time,
    wait: sample([1, 2], time),
    claim: sample([0, 1, 4], money),
  });
  const truth = byEveryPath(modelIn(1, 1), 2, 6);
  for (const [money, time] of [
    [0.7, 0.1],
    [0.1, 1 / 12],
    [1 / 3, 0.7],
  ]) {
    const options = { reserve: 2 * money, horizon: 6 * time, method: "simulation", estimator };
    const { value, standardError } = ruinProbability(modelIn(money, time), options);
    expect(Math.abs(value - truth)).toBeLessThan(4 * standardError);
  }
});

test("the exact solvers give the same for claims with atoms in any units", () => {
  const inUnits = (money, time) => ({
    kind: "renewal",
    premium: (3 * money) / time,
    wait: exp(1 / time),
    claim: sample([1, 2, 4], money),
  });
  const ruin = (money, time, horizon) =>
    ruinProbability(inUnits(money, time), { reserve: [0, 2 * money, 4 * money], horizon: horizon * time });
  fc.assert(
    fc.property(unit, unit, fc.constantFrom(2, Infinity), (money, time, horizon) => {
      const [whole, scaled] = [ruin(1, 1, horizon), ruin(money, time, horizon)];
      for (const [i, value] of scaled.value.entries())
        expect(Math.abs(value - whole.value[i])).toBeLessThanOrEqual(scaled.error[i] + whole.error[i]);
    }),
    { numRuns: 12 },
  );
});

test("the last of 36 monthly claims falls within three years", () => {
  const monthly = { premium: 12, wait: { kind: "constant", value: 1 / 12 } };
  expect(samplePath({ kind: "renewal", ...monthly, claim: exp(1) }, { reserve: 1, horizon: 3 }).claims).toHaveLength(
    36,
  );
  const gauge = { kind: "earthquake", ...monthly, threshold: 1 / 12, run: 1, ordinary: exp(1), severe: exp(1) };
  for (const method of ["exact", "simulation"])
    expectClose(severeCount(gauge, { horizon: 3, count: 36, method }).value, 1, 1e-9);
});

test("claims that take exactly what the premium brought never ruin", () => {
  const model = { kind: "renewal", premium: 3, wait: { kind: "constant", value: 0.7 }, claim: sample([1, 2.1], 1) };
  expect(3 * 0.7).toBeLessThan(2.1);
  expect(ruinProbability(model, { reserve: 0 }).value).toBe(0);
  expect(ruinProbability(model, { reserve: 0, horizon: 50 }).value).toBe(0);
});

test("a reserve that is a whole number but for rounding counts as that number in discrete time", () => {
  const model = { kind: "discrete", claimProbability: 0.3, claim: { kind: "geometric", ratio: 0.6 } };
  const reserve = 0.3 / 0.1;
  expect(reserve).toBeLessThan(3);
  for (const options of [{}, { horizon: 10 }, { horizon: 10, ...plain }])
    expect(ruinProbability(model, { reserve, ...options }).value).toBe(
      ruinProbability(model, { reserve: 3, ...options }).value,
    );
});

test("waits that are fixed or exponential by turns have their claim at the horizon counted", () => {
  const wait = { kind: "mixture", weights: [0.8, 0.2], parts: [{ kind: "constant", value: 0.1 }, exp(5)] };
  const model = { kind: "earthquake", premium: 1, wait, threshold: 0.1, run: 1, ordinary: exp(1), severe: exp(1) };
  const options = { horizon: 0.3, count: 3 };
  const exact = severeCount(model, { ...options, method: "exact" });
  // Three severe claims by 0.3 need three waits of exactly 0.1.
  expect(Math.abs(exact.value - 0.8 ** 3)).toBeLessThanOrEqual(exact.error + 1e-12);
  expect(exact.error).toBeLessThan(1e-3);
});
