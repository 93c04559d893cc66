import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import { decimal, logUniform } from "../../tests/support/arbitraries.js";
import { exp } from "../../tests/support/distributions.js";
import { poisson } from "../../tests/support/poisson-oracles.js";
import { largeDeviations, range } from "../index.js";

const unit = { kind: "constant", value: 1 };
const cost = (premium, slope) => (premium - slope) * (Math.log(premium - slope) - 1) + 1;

/** The cost and the area in red of the broken line through evenly spaced heights. */
function measure(premium, horizon, heights) {
  const step = horizon / (heights.length - 1);
  let [rate, area] = [0, 0];
  heights.slice(1).forEach((height, i) => {
    rate += step * cost(premium, (height - heights[i]) / step);
    const [low, high] = [Math.min(height, heights[i]), Math.max(height, heights[i])];
    if (low < 0) area += step * (high <= 0 ? -(low + high) / 2 : low ** 2 / (2 * (high - low)));
  });
  return { rate, area };
}

test("for unit claims, Λ and its transform have closed forms", () => {
  const { cumulant, legendre } = largeDeviations(poisson(unit, 1.5), { horizon: 1 });
  expectClose(cumulant(0.7), 1.05 + Math.expm1(-0.7));
  for (const slope of [-1e6, -3, 0, 1.4999]) expectClose(legendre(slope), cost(1.5, slope), 1e-10);
  expect([0.5, 1.5, 2].map(legendre)).toEqual([0, 1, Infinity]);
});

test("the cheapest path has the area and cost that it claims, and no bend of it does better", () => {
  const holds = (premium, horizon, area, wave, size) => {
    fc.pre((1 - premium) * horizon < 1);
    const { cheapestPath, straightPath } = largeDeviations(poisson(unit, premium), { horizon });
    const times = range(0, 2000).map((i) => Math.min((horizon * i) / 2000, horizon));
    for (const { rate, at } of [cheapestPath(area), straightPath(area)]) {
      const found = measure(premium, horizon, times.map(at));
      expectClose(found.area, area, 3e-3);
      expectClose(found.rate, rate, 1e-3);
    }
    const { rate, at } = cheapestPath(area);
    expect(rate).toBeLessThanOrEqual(straightPath(area).rate);
    const bent = measure(
      premium,
      horizon,
      times.map((time) => at(time) + (size * horizon * Math.sin((wave * time) / horizon)) / wave),
    );
    if (bent.area > 0) expect(bent.rate).toBeGreaterThanOrEqual(cheapestPath(bent.area).rate * (1 - 1e-9));
  };
  fc.assert(
    fc.property(decimal(0.8, 3), logUniform(0.3, 12), logUniform(0.05, 5), decimal(1, 9), decimal(-0.4, 0.4), holds),
    { numRuns: 40 },
  );
});

test("the case of the erratum", () => {
  const { cheapestPath, straightPath } = largeDeviations(poisson(unit, 1.5), { horizon: 1 });
  expect([cheapestPath, straightPath].map((path) => path(0.5).rate.toFixed(3))).toEqual(["2.085", "2.711"]);
});

test("claims without every exponential moment are refused, and so is a typical path in red", () => {
  expect(() => largeDeviations(poisson(exp(1), 1.5), { horizon: 1 })).toThrow(/every exponential moment/);
  expect(() => largeDeviations(poisson(unit, 0.5), { horizon: 3 })).toThrow(/horizon is 3, but must be at most 2/);
});
