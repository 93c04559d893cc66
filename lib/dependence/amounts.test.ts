import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../tests/support/accuracy.js";
import { decimal } from "../../tests/support/arbitraries.js";
import { DEPENDENCES } from "../../tests/support/dependences.js";
import { distributionOf } from "../distributions/index.js";
import {
  bll,
  clayton,
  extremalLaws,
  frank,
  gaussian,
  gumbel,
  markov,
  partition,
  partitionTree,
  range,
  spectral,
  tailCoefficient,
} from "../index.js";
import { integrate } from "../numerics/quadrature.js";
import { Random } from "../numerics/random.js";
import { structureOf } from "./amounts.js";
import { AmountSampler, plainDraws } from "./structure.js";

const q = (dependence, count, shape) => tailCoefficient(dependence, { count, shape }).value;

function* sequences(dependence, distribution, length, count) {
  const amounts = new AmountSampler(structureOf(dependence), distributionOf(distribution), plainDraws(new Random(5)));
  for (let i = 0; i < count; i++) {
    amounts.start();
    yield Array.from({ length }, () => amounts.next());
  }
}

test.each(DEPENDENCES)("q of %j lies between n and n^α", (dependence) => {
  expectClose(q(dependence, 7, 1), 7, 1e-10);
  const between = (count, shape) => {
    const { value, warnings } = tailCoefficient(dependence, { count, shape });
    expect(warnings).toBeUndefined();
    expect(value).toBeGreaterThanOrEqual(Math.min(count, count ** shape) * (1 - 1e-9));
    expect(value).toBeLessThanOrEqual(Math.max(count, count ** shape) * (1 + 1e-9));
  };
  fc.assert(fc.property(fc.integer({ min: 0, max: 200 }), decimal(0.1, 9), between), { numRuns: 10 });
});

test.each(DEPENDENCES)(
  "the sampler of %j keeps the distribution of each amount, and has the tail that q says",
  (dependence) => {
    const count = 300_000;
    const level = 3e-3;
    let belowMedian = 0;
    let large = 0;
    for (const amounts of sequences(dependence, { kind: "pareto", shape: 0.5, min: 1 }, 5, count)) {
      if (amounts[4] < 4) belowMedian++;
      if (amounts.reduce((a, b) => a + b) > level ** -2) large++;
    }
    expect(Math.abs(belowMedian / count - 0.5)).toBeLessThan(0.004);
    expectClose(large / count / level, q(dependence, 5, 0.5), 0.08);
  },
);

test("the Gaussian sampler has Kendall's τ of 2 asin(ρ) / π", () => {
  const pairs = [...sequences({ kind: "gaussian", correlation: 0.6 }, { kind: "exponential", rate: 1 }, 2, 40_000)];
  const signs = pairs.slice(1).map(([x, y], i) => Math.sign((x - pairs[i][0]) * (y - pairs[i][1])));
  expectClose(signs.reduce((a, b) => a + b) / signs.length, (2 * Math.asin(0.6)) / Math.PI, 0.05);
});

test("Gumbel's q for two amounts is the integral of Proposition 1.4.18", () => {
  const agrees = (theta, shape) => {
    // With p = 1 / (1 + e^-t), over half of the simplex, and less the part that gives n.
    const integrand = (t) => {
      const excess = Math.expm1(shape * Math.log1p(Math.exp(t / shape))) - Math.exp(t);
      return 2 * (theta - 1) * excess * Math.exp((theta - 1) * t) * (1 + Math.exp(theta * t)) ** (1 / theta - 2);
    };
    const truth = 2 + integrate(integrand, [-2000, -200, -20, -2, 0], 1e-13).value;
    expectHonest(tailCoefficient(gumbel({ theta }), { count: 2, shape }), truth);
  };
  fc.assert(fc.property(decimal(1.01, 12), decimal(0.05, 12), agrees), { numRuns: 25 });
  for (const shape of [2, 5]) agrees(1.5, shape);
});

test.each([2, 3, 7])("Gumbel's q at a whole shape %d is the limit from both sides", (shape) => {
  for (const theta of [1.000001, 1.8, 1e6]) {
    const [below, at, above] = [-1e-6, 0, 1e-6].map((by) => q(gumbel({ theta }), 500, shape + by));
    expectClose(Math.sqrt(below * above), at, 1e-9);
  }
});

test("BLL is a partition copula, and a partition copula is a spectral measure", () => {
  const p = 0.3;
  const listed = partition({
    partitions: [[[0, 1, 2]], [[0, 1], [2]], [[0], [2, 1]], [[1], [0, 2]], [[0], [1], [2]]],
    weights: [p ** 3, ...[0, 0, 0].fill(p * p * (1 - p)), (1 - p) ** 2 * (1 + 2 * p)],
  });
  for (const count of [2, 3]) expectClose(q(listed, count, 2.5), q(bll({ p }), count, 2.5));
  expectClose(q(listed, 8, 2.5), 2 * q(listed, 3, 2.5) + q(listed, 2, 2.5));
  const measure = spectral({
    points: [
      [0.5, 0.5, 0],
      [0, 0, 1],
    ],
    weights: [2, 1],
  });
  expectClose(q(measure, 3, 1.7), q(partition({ partitions: [[[0, 1], [2]]], weights: [1] }), 3, 1.7));
});

test("the Pitman-Yor rule's q is the sum over its tree", () => {
  const rule = partition({ concentration: 0.7, discount: 0.4 });
  const leaves = partitionTree(rule, 7).at(-1);
  expect(leaves).toHaveLength(877);
  const listed = partition({
    partitions: leaves.map(({ blocks }) => blocks),
    weights: leaves.map(({ weight }) => weight),
  });
  for (const count of [4, 7]) expectClose(q(rule, count, 2.3), q(listed, count, 2.3));
  expect([0, 1e100].map((each) => q(partition({ concentration: each }), 1000, 2))).toEqual([1e6, 1000]);
});

test("a uniform p makes the number of copies uniform", () => {
  const truth = 10 + range(0, 20).reduce((total, j) => total + j ** 1.5 / 21, 0);
  expectHonest(tailCoefficient(bll({ p: { kind: "uniform", min: 0, max: 1 } }), { count: 20, shape: 1.5 }), truth);
});

test("the extremal distributions bound q as Property 1.3.2 says", () => {
  const bounds = (min, width, shape, order) => {
    const p = { kind: "uniform", min, max: min + width };
    const { least, most } = extremalLaws(p, order);
    const [low, middle, high] = [least, p, most].map((distribution) => q(bll({ p: distribution }), 12, shape));
    const sign = order === 3 ? (shape - 1) * (shape - 2) : shape - 1;
    for (const gap of [middle - low, high - middle])
      expect(Math.sign(sign) * gap).toBeGreaterThanOrEqual(-1e-11 * middle);
  };
  fc.assert(fc.property(decimal(0, 0.5), decimal(0.05, 0.5), decimal(0.2, 4), fc.constantFrom(1, 2, 3), bounds), {
    numRuns: 30,
  });
});

test.each([
  [{ kind: "bll", p: { kind: "exponential", rate: 1 } }, /p is .*a distribution on the numbers from 0 to 1/],
  [{ kind: "bll", p: { kind: "uniform", min: -1, max: 1 } }, /p.min is -1/],
  [{ kind: "bll", p: 1.5 }, /p is 1.5/],
  [{ kind: "partition" }, /"partitions" and "weights", or with "concentration"/],
  [
    { kind: "partition", partitions: [[[0, 1]], [[0], [2]]], weights: [0.5, 0.5] },
    /partitions\[1\].*each of 0 to 1 once/,
  ],
  [{ kind: "partition", partitions: [[[0]]], weights: [1], concentration: 1 }, /left out/],
  [{ kind: "spectral", points: [[0.3, 0.7]], weights: [2] }, /sum to 1 in every entry \(one is 0.6\)/],
  [{ kind: "clayton", theta: 1 }, /must be one of/],
])("%j is refused", (dependence, message) => expect(() => q(dependence, 2, 2)).toThrow(message));

test.each([bll, clayton, frank, gaussian, gumbel, markov, partition, spectral])(
  "%o keeps a misspelt field, and replaces a kind",
  (construct) => {
    expect(construct({ kind: "other", misspelt: 1 })).toEqual({ kind: construct.name, misspelt: 1 });
  },
);

test("a misspelt field of a constructor is refused", () => {
  expect(() => q(gumbel({ theta: 2, thetta: 3 }), 2, 2)).toThrow(/unknown key "thetta"/);
});
