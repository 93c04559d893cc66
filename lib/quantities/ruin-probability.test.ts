import fc from "fast-check";
import { expect, test } from "vitest";
import * as any from "../../tests/support/arbitraries.js";
import { geometric, ruinProbability } from "../index.js";

const model = { kind: "discrete", claimProbability: 0.3, claim: geometric({ ratio: 0.5 }) };

test("ruin is a probability that falls with the reserve and rises with the horizon", () => {
  fc.assert(
    fc.property(any.discreteModel(), fc.nat(15), (subject, horizon) => {
      const reserve = [0, 1, 7, 60, Infinity];
      const curves = [horizon, horizon + 5, Infinity].map(
        (t) => ruinProbability(subject, { reserve, horizon: t }).value,
      );
      curves.forEach((curve, t) => {
        curve.forEach((value, i) => {
          expect(value).toBeGreaterThanOrEqual((curves[t - 1]?.[i] ?? 0) * (1 - 1e-9));
          expect(value).toBeLessThanOrEqual(Math.min(1, (curve[i - 1] ?? 1) * (1 + 1e-9)));
        });
      });
    }),
  );
});

test("a curve follows the order asked for, with repeats, fractions and infinity", () => {
  const at = (reserve) => ruinProbability(model, { reserve }).value;
  expect(at([7, "Infinity", 0, 7.9, Infinity, 3])).toEqual([at(7), 0, at(0), at(7), 0, at(3)]);
});

test("a tolerance that doubles cannot meet gets a warning", () => {
  expect(ruinProbability(model, { reserve: 5 }).warnings).toBeUndefined();
  expect(ruinProbability(model, { reserve: 5, tolerance: 1e-18 }).warnings).toEqual([expect.stringContaining("1e-18")]);
});
