import { expect, test } from "vitest";
import { DISTRIBUTIONS } from "../../tests/support/distributions.js";
import { Random } from "../numerics/random.js";
import { expectation } from "./expectation.js";
import { distributionOf } from "./index.js";
import { tiltedSampler } from "./tilted.js";

test.each(DISTRIBUTIONS)("draws from %j follow the reweighted distribution", (data) => {
  const distribution = distributionOf(data);
  const cap = 3 * distribution.mean;
  for (const g of [(x) => (2 * Math.min(x, cap)) / distribution.mean, (x) => (-3 * x) / distribution.mean]) {
    const draw = tiltedSampler(distribution, g, undefined, [cap]);
    const random = new Random(4);
    const sample = Float64Array.from({ length: 20_000 }, () => draw(random)).sort();
    const mass = (to) =>
      expectation(distribution, (x, logWeight) => Math.exp(logWeight + g(x)), { from: 0, to }, 1e-8).value;
    for (const x of [2000, 10_000, 18_000].map((rank) => sample[rank] * (1 + 1e-9) + 1e-300)) {
      expect(
        Math.abs(sample.filter((each) => each < x).length / sample.length - mass(x) / mass(Infinity)),
      ).toBeLessThan(0.014);
    }
  }
});
