import { expect, test } from "vitest";
import { incompleteGamma } from "./gamma.js";
import { normalSurvival } from "./normal.js";
import { aliasSampler, Random } from "./random.js";
import { fillExponentials } from "./ziggurat.js";

/** Kolmogorov's distance, in units where it passes 2 about once in 1,500 seeds. */
function distance(draw, cdf, count = 50_000) {
  const random = new Random(11);
  const sample = Float64Array.from({ length: count }, () => draw(random)).sort();
  return Math.sqrt(count) * sample.reduce((max, x, i) => Math.max(max, Math.abs(cdf(x) - (i + 0.5) / count)), 0);
}

const bulk = new Float64Array(1);
const words = new Int32Array(1);

function byZiggurat(random) {
  fillExponentials(random, bulk, words, 1);
  return bulk[0];
}

test("bulk words are the single ones, and the ziggurat has the right far tail", () => {
  const single = new Random(2);
  const many = new Int32Array(4e6);
  const buffer = new Float64Array(4e6);
  new Random(2).fillBits(many);
  expect([...many.subarray(0, 50)]).toEqual(Array.from({ length: 50 }, () => single.bits()));
  fillExponentials(single, buffer, many, 1);
  for (const level of [0.01, 3, 7, 9]) {
    const expected = buffer.length * Math.exp(-level);
    expect(Math.abs(buffer.filter((x) => x > level).length - expected)).toBeLessThan(
      4 * Math.sqrt(expected * -Math.expm1(-level)),
    );
  }
});

test.each([
  ["ziggurat", byZiggurat, (x) => -Math.expm1(-x)],
  ["uniform", (random) => random.uniform(), (x) => x],
  ["exponential", (random) => random.exponential(), (x) => -Math.expm1(-x)],
  ["normal", (random) => random.normal(), (x) => normalSurvival(-x)],
  ["gamma 0.3", (random) => random.gamma(0.3), incompleteGamma(0.3).cdf],
  ["gamma 7", (random) => random.gamma(7), incompleteGamma(7).cdf],
])("%s draws follow their distribution", (_, draw, cdf) => expect(distance(draw, cdf)).toBeLessThan(2));

test("the first draws of neighbouring seeds and streams are uniform", () => {
  let n = 0;
  for (const fresh of [() => new Random(n++), () => new Random(1, n++)]) {
    expect(
      distance(
        () => fresh().uniform(),
        (x) => x,
      ),
    ).toBeLessThan(2);
  }
});

test("the alias sampler follows its weights, and never picks a weight of 0", () => {
  const weights = [5, 0, 1, 4];
  const counts = [0, 0, 0, 0];
  const random = new Random(3);
  const pick = aliasSampler(weights);
  for (let i = 0; i < 1e5; i++) counts[pick(random)]++;
  for (const [i, weight] of weights.entries())
    expect(Math.abs(counts[i] - 1e4 * weight)).toBeLessThanOrEqual(4 * Math.sqrt(1e4 * weight));
});
