import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../../tests/support/accuracy.js";
import { decimal } from "../../../../tests/support/arbitraries.js";
import { DEPENDENCES } from "../../../../tests/support/dependences.js";
import { exp, pareto } from "../../../../tests/support/distributions.js";
import { coefficientOf, lines, poissonShocks, someShares, total } from "../../../../tests/support/lines.js";
import { inRuinSet, range, requiredReserve, ruinProbability, samplePath } from "../../../index.js";

const shapes = decimal(0.5, 5);
const transfers = fc.oneof(fc.constantFrom(0, 1), decimal(0, 1));
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);

test("Lemma 4.2.6, for any set of lines: the level is where the ray enters the ruin set", () => {
  const holds = (shares, hit, transfer) => {
    const model = lines(5, [{ rate: 1, lines: hit, claim: pareto(1) }], transfer);
    const level = 1 / coefficientOf(model, 1, { shares });
    const after = (size) => shares.map((share, i) => share - size * hit.includes(i));
    expect([1 - 1e-9, 1 + 1e-9].map((by) => inRuinSet(after(by * level), transfer))).toEqual([false, true]);
  };
  fc.assert(fc.property(someShares(5), fc.subarray([0, 1, 2, 3, 4], { minLength: 1 }), transfers, holds));
});

test("Proposition 4.3.2, with its corollaries at transfers 0 and 1", () => {
  const holds = (d, p, beta, alpha) => {
    const alone = ((d - 1) * beta + 1) ** -alpha;
    const terms = range(0, d).map(
      (k) =>
        choose(d, k) * p ** k * (1 - p) ** (d - k) * ((k && (((d - k) / k) * beta + 1) ** -alpha) + (d - k) * alone),
    );
    const model = lines(
      d,
      [{ rate: 1.5, lines: range(0, d - 1), claim: pareto(alpha), dependence: { kind: "bll", p } }],
      beta,
    );
    // One line is the renewal model, whose formula takes the tail at the reserve plus the premium earned.
    const shift = d === 1 ? (1 + 9 / 1e9) ** -alpha : 1;
    expectClose(coefficientOf(model, alpha), 1.5 * total(terms) * d ** alpha * shift, 1e-10);
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 60 }), decimal(0, 1), transfers, shapes, holds), { numRuns: 40 });
});

test("Proposition 4.3.5, with the shares in increasing order, and its corollaries", () => {
  const holds = (shares, [common, ...own], beta, alpha) => {
    const sorted = shares.toSorted((a, b) => a - b);
    const levelAt = (k) => (total(sorted.slice(0, k)) + beta * total(sorted.slice(k))) / (k + beta * (4 - k));
    const level = levelAt([1, 2, 3].find((k) => sorted[k] > levelAt(k)) ?? 4);
    const found = coefficientOf(poissonShocks(common, own, alpha, beta), alpha, { shares });
    expectClose(
      found,
      common * level ** -alpha + total(own.map((rate, j) => rate * (beta + shares[j] * (1 - beta)) ** -alpha)),
      1e-11,
    );
    if (beta === 1) expectClose(found, common * (4 ** alpha - 1) + common + total(own), 1e-11);
  };
  fc.assert(
    fc.property(someShares(4), fc.array(decimal(0.1, 3), { minLength: 5, maxLength: 5 }), transfers, shapes, holds),
  );
});

test("Proposition 4.4.6", () => {
  const model = poissonShocks(0.5, [0.3, 0.2, 0.6], 2, 0, [0, 1]);
  expectClose(coefficientOf(model, 2, { shares: [0.5, 0.3, 0.2] }), 0.5 / 0.09 + 0.3 / 0.25 + 0.2 / 0.09 + 0.6 / 0.04);
});

test.each(DEPENDENCES)("under %j, the general transfer joins the formulas for its two ends", (dependence) => {
  const at = (transfer) =>
    coefficientOf(lines(5, [{ rate: 1, lines: [3, 0, 1, 4], claim: pareto(1.7), dependence }], transfer), 1.7, {
      shares: [0.1, 0.3, 0.15, 0.25, 0.2],
    });
  const within = JSON.stringify(dependence).includes("gumbel") ? 0.01 : 1e-9;
  expectClose(at(1e-12), at(0), within);
  expectClose(at(1 - 1e-12), at(1), within);
});

test.each(["transfer", "or", "sum", "and", "sim"])("the notion %s agrees with sample paths", (notion) => {
  const model = lines(
    2,
    [{ rate: 1, lines: [0, 1], claim: pareto(0.5), dependence: { kind: "gumbel", theta: 3 } }],
    0.4,
  );
  const options = { reserve: 2500, horizon: 1, shares: [0.3, 0.7], notion };
  const ruins = range(1, 30_000).filter((seed) => samplePath(model, { ...options, seed }).ruin).length;
  expectClose(ruins / 30_000, ruinProbability(model, { ...options, method: "asymptotic" }).value, 0.12);
});

test.each([
  ["or", 7],
  ["sum", 7],
  ["or", Infinity],
  ["sum", Infinity],
])("for independent lines, %s at horizon %d is the limit of the exact solver", (notion, horizon) => {
  const model = { ...poissonShocks(0, [1, 0.4], 2.5, 0), premiums: [2, 3] };
  const [exact, formula] = ["exact", "asymptotic"].map(
    (method) => ruinProbability(model, { reserve: 1e9, shares: [0.2, 0.8], horizon, notion, method }).value,
  );
  expectClose(formula, exact, 2e-6);
});

test("exact ruin of independent lines agrees with sample paths", () => {
  const model = {
    kind: "multiline",
    premiums: [1.2, 0.6],
    shocks: [0, 1].map((line) => ({ rate: 1, lines: [line], claim: exp(1 + line) })),
  };
  for (const notion of ["or", "and", "sum"]) {
    const options = { reserve: 2, horizon: 4, shares: [0.7, 0.3], notion };
    const ruins = range(1, 5000).filter((seed) => samplePath(model, { ...options, seed }).ruin).length;
    expect(Math.abs(ruins / 5000 - ruinProbability(model, options).value)).toBeLessThan(0.025);
  }
});

test("an environment weights each state's shocks by the time spent there", () => {
  const states = [poissonShocks(1, [1, 2], 2, 0.3), poissonShocks(1, [1, 2], 4, 0.3)];
  const model = {
    kind: "modulated",
    generator: [
      [-2, 2],
      [0, 0],
    ],
    initial: [1, 0],
    states,
  };
  expectClose(coefficientOf(model, 2), (coefficientOf(states[0], 2) * -Math.expm1(-2)) / 2);
  const { value } = requiredReserve(model, { probability: 1e-6, horizon: 1, method: "asymptotic" });
  expectClose(value, Math.sqrt(1e6 * coefficientOf(model, 2)), 1e-11);
  expect(() => coefficientOf({ ...model, states: [states[0], { ...states[1], transfer: 1 }] }, 2)).toThrow(
    /states\[1\].transfer is 1, but must be 0.3/,
  );
});

test.each([
  [poissonShocks(0, [1, 1], 2, 0), { notion: "and" }, /more than one large event/],
  [poissonShocks(1, [1, 1], 2, 0), { shares: [0, 1] }, /line 0 has no share/],
  [poissonShocks(1, [1, 1], 2, 0), { shares: [1] }, /shares is \[1\], but must be a list of 2/],
  [poissonShocks(9, [1, 1], 2, 0), { horizon: Infinity }, /positive loading on every line/],
  [
    lines(2, [{ rate: 1, lines: [1, 2], claim: exp(1) }]),
    {},
    /shocks\[0\].lines\[1\] is 2, but must be a line from 0 to 1/,
  ],
  [lines(2, [{ rate: 1, lines: [1, 0], claim: exp(1) }]), {}, /regularly varying/],
  [
    lines(30, [{ rate: 1, lines: range(0, 29), claim: pareto(2), dependence: { kind: "bll", p: 0.5 } }], 0.5),
    { shares: range(1, 30).map((i) => i / 465) },
    /limit is 65,536 different subsets/,
  ],
])("what the formula does not cover is refused", (model, options, message) =>
  expect(() => coefficientOf(model, 2, options)).toThrow(message),
);
