import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose } from "../../tests/support/accuracy.js";
import * as any from "../../tests/support/arbitraries.js";
import { integrate } from "../numerics/quadrature.js";
import { copulas, kendallTau, thetaFromTau } from "./copulas.js";

const generators = {
  clayton: (t, u) => [u ** -t - 1, -t * u ** (-t - 1)],
  frank: (t, u) => [-Math.log(Math.expm1(-t * u) / Math.expm1(-t)), -t / Math.expm1(t * u)],
  gumbel: (t, u) => [(-Math.log(u)) ** t, (-t * (-Math.log(u)) ** (t - 1)) / u],
};

test.each(Object.keys(generators))("τ of %s is 1 + 4 ∫ g/g'", (kind) => {
  for (const theta of [1.1, 2, 7.5]) {
    const ratio = (u) => generators[kind](theta, u).reduce((g, slope) => g / slope);
    expectClose(kendallTau({ kind, theta }), 1 + 4 * integrate(ratio, [0, 1], 1e-11).value, 1e-9);
  }
});

test("Frank's τ is continuous where its formula changes", () => {
  for (const theta of [1e-8, 40]) {
    const [before, after] = [1 - 1e-13, 1 + 1e-13].map((by) => kendallTau({ kind: "frank", theta: theta * by }));
    expectClose(before, after);
  }
});

test("θ and τ convert both ways", () => {
  fc.assert(
    fc.property(any.copula, (copula) =>
      expectClose(thetaFromTau(copula.kind, kendallTau(copula)), copula.theta, 1e-11),
    ),
  );
  expect(["clayton", "frank", "gumbel"].map((kind) => thetaFromTau(kind, 0))).toEqual([0, 0, 1]);
});

test("values outside a family are refused", () => {
  expect(() => thetaFromTau("frank", 1)).toThrow(/tau is 1, .*comonotonic/);
  expect(() => thetaFromTau("gumble", 0.5)).toThrow(/nearest is "gumbel"/);
  expect(() => kendallTau({ kind: "gumbel", theta: 0.5 })).toThrow(/copula.theta is 0.5, but must be a number from 1/);
});

test("Gumbel's frailty at θ = 2 is the Lévy distribution, far into its left tail", () => {
  // With g(q) = 1 the exponent is the frailty itself.
  const frailty = copulas.gumbel.frailty(2, Math.exp(-1));
  for (const x of [4e-4, 0.01, 1, 1e3, 1e12]) {
    const levy = Math.exp(-1 / (4 * x)) / (2 * Math.sqrt(Math.PI * x));
    expectClose(frailty.density(frailty.coordinate(x)), levy, 1e-11);
  }
});
