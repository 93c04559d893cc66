import { expect, test } from "vitest";
import { LAWS } from "../../tests/support/distributions.js";
import { Random } from "../numerics/random.js";
import { expectation } from "./expectation.js";
import { distributionOf } from "./index.js";
import { tiltedSampler } from "./tilted.js";

test.each(LAWS)("draws from %j follow the reweighted law", (data) => {
  const law = distributionOf(data);
  const cap = 3 * law.mean;
  for (const g of [(x) => (2 * Math.min(x, cap)) / law.mean, (x) => (-3 * x) / law.mean]) {
    const [draw, random] = [tiltedSampler(law, g, undefined, [cap]), new Random(4)];
    const sample = Float64Array.from({ length: 20_000 }, () => draw(random)).sort();
    const mass = (to) => expectation(law, (x, logWeight) => Math.exp(logWeight + g(x)), { from: 0, to }, 1e-8).value;
    for (const x of [2000, 10_000, 18_000].map((rank) => sample[rank] * (1 + 1e-9) + 1e-300)) {
      expect(
        Math.abs(sample.filter((each) => each < x).length / sample.length - mass(x) / mass(Infinity)),
      ).toBeLessThan(0.014);
    }
  }
});
