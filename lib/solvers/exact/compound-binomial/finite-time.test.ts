import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../../../tests/support/accuracy.js";
import * as any from "../../../../tests/support/arbitraries.js";
import { enumeratedRuin } from "../../../../tests/support/discrete-oracles.js";
import { constant, geometric, markov, ruinProbability } from "../../../index.js";

test("agrees with a walk along every pattern of occurrences, for every dependence", () => {
  fc.assert(
    fc.property(any.discreteModel(), fc.nat(20), fc.nat(7), (model, reserve, horizon) => {
      expectHonest(ruinProbability(model, { reserve, horizon }), enumeratedRuin(model, reserve, horizon));
    }),
    { numRuns: 150 },
  );
});

test("finite-time ruin tends to ultimate ruin as the horizon grows", () => {
  const claim = geometric({ ratio: 0.5 });
  const model = { kind: "discrete", claimProbability: 0.2, claim, occurrence: markov({ correlation: 0.3 }) };
  const [finiteTime, ultimate] = [{ horizon: 3000 }, {}].map((options) =>
    ruinProbability(model, { reserve: 25, ...options }),
  );
  expectClose(finiteTime.value, ultimate.value, 1e-11);
});

test("keeps nine digits at 1e-300, and knows when ruin is impossible", () => {
  const model = { kind: "discrete", claimProbability: 0.001, claim: constant({ value: 2 }) };
  expectHonest(ruinProbability(model, { reserve: 99, horizon: 100 }), 1e-300);
  expect(ruinProbability(model, { reserve: [100, 1e15, Infinity], horizon: 100 })).toEqual({
    solver: "discrete-recursion",
    reserve: [100, 1e15, Infinity],
    value: [0, 0, 0],
    error: [0, 0, 0],
    method: "exact",
  });
});

test("one period with a geometric claim, far into the tail", () => {
  const model = { kind: "discrete", claimProbability: 0.5, claim: geometric({ ratio: 0.5 }) };
  expectHonest(ruinProbability(model, { reserve: 990, horizon: 1 }), 2 ** -992);
  expectHonest(ruinProbability(model, { reserve: 1e12, horizon: 1 }), 0);
});

test("an absurd horizon is refused with the limit", () => {
  const model = { kind: "discrete", claimProbability: 0.3, claim: geometric({ ratio: 0.5 }) };
  expect(() => ruinProbability(model, { reserve: 5, horizon: 1e9 })).toThrow(/limit is 2e\+10.*shorter horizon/);
});
