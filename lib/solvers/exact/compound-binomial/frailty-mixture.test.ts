import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../../../tests/support/accuracy.js";
import * as any from "../../../../tests/support/arbitraries.js";
import { clayton, discrete, frank, geometric, gumbel, maximize, ruinProbability } from "../../../index.js";

const example = (occurrence, claim = geometric({ ratio: 0.5 })) => ({
  kind: "discrete",
  claimProbability: 0.3,
  claim,
  occurrence,
});
const psi = (occurrence, options) => ruinProbability(example(occurrence), options).value;

test("the paper's maximum is 0.30435, at 7.064", () => {
  const peak = maximize((theta) => psi(clayton({ theta }), { reserve: Infinity }), 1, 20);
  expect([peak.at.toFixed(3), peak.value.toFixed(5)]).toEqual(["7.064", "0.30435"]);
});

test("Clayton at θ = 1 has an exponential frailty, so ψ(∞) is elementary", () => {
  expectClose(psi(clayton({ theta: 1 }), { reserve: Infinity }), 1 - 2 ** (-3 / 7));
});

test.each([
  [clayton, 0],
  [frank, 0],
  [gumbel, 1],
])("%o runs from independence to strict dependence", (family, least) => {
  for (const options of [{ reserve: 6 }, { reserve: 6, horizon: 20 }]) {
    const [weakest, strongest] = ["independent", "comonotonic"].map((kind) => psi({ kind }, options));
    expect(psi(family({ theta: least }), options)).toBe(weakest);
    for (const gap of [5e-324, 1e-50, 1e-15, 1e-12])
      expectClose(psi(family({ theta: least + gap }), options), weakest, 1e-9);
    expectClose(psi(family({ theta: 1e6 }), options), strongest, 1e-4);
  }
});

test("a long horizon under Frank's copula meets ultimate ruin", () => {
  const claim = discrete({ values: [1, 2], probabilities: [0.5, 0.5] });
  const model = example(frank({ theta: 1 }), claim);
  const [within, ever] = [{ horizon: 1500 }, {}].map((options) => ruinProbability(model, { reserve: 3, ...options }));
  expectClose(within.value, ever.value, 1e-9);
});

test("any strength and any claim probability keep nine digits, and large reserves approach ψ(∞)", () => {
  const q = fc.oneof(
    any.logUniform(1e-12, 0.5),
    any.logUniform(1e-4, 0.5).map((p) => 1 - p),
  );
  fc.assert(
    fc.property(any.copula, any.wholeClaim, q, (occurrence, claim, claimProbability) => {
      const model = { kind: "discrete", claimProbability, claim, occurrence };
      const { value, error } = ruinProbability(model, { reserve: [0, 30, 1e15, Infinity] });
      for (const i of [0, 1, 2, 3]) expect(error[i]).toBeLessThanOrEqual(1e-9 * value[i] + 1e-310);
      expectClose(value[2] + 1e-300, ruinProbability(model, { reserve: Infinity }).value + 1e-300, 1e-7);
    }),
  );
});
