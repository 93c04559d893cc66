import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../../tests/support/accuracy.js";
import { csvOf, read, simulate } from "../../../tests/support/claims.js";
import { exponential } from "../../distributions/exponential.js";
import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { requiredReserve } from "../../quantities/required-reserve.js";
import { fitting } from "../fit/index.js";
import { capitalInterval } from "./bootstrap.js";
import { capitalOf } from "./capital.js";
import { assessClaims } from "./index.js";

const draw = (random) => -Math.log(random.uniform());

test("paths drawn from the claims themselves are ruined as often as the capital allows", async () => {
  const claims = await read(csvOf(simulate({ seed: 1, rate: 10, years: 10 })));
  const options = { law: "empirical", probability: 0.05, horizon: 2, reserve: 5, resamples: 19 };
  const { fit, capital, held, curve, assumptions } = assessClaims(claims, options);
  const random = new Random(2);
  const paths = 200_000;
  const deepest = Array.from({ length: paths }, () => {
    let paid = 0;
    let deepestSoFar = 0;
    for (let time = draw(random) / fit.rate; time < 2; time += draw(random) / fit.rate) {
      paid += claims.amounts[Math.floor(random.uniform() * fit.claims)];
      deepestSoFar = Math.max(deepestSoFar, paid - fit.premium * time);
    }
    return deepestSoFar;
  });
  const ruined = (reserve) => deepest.filter((depth) => depth > reserve).length / paths;
  expectClose(ruined(capital.value), 0.05, 0.04);
  expectClose(ruined(5), held.ruin.value, 0.02);
  expectClose(ruined(curve.reserves[10]), curve.ruin.value[10], 0.03);
  expect(assumptions.join()).toMatch(/--seed/);
  expect(assumptions.join()).not.toMatch(/--horizon|--probability/);
});

test("the 90% interval covers the true capital about that often", async () => {
  const model = { kind: "renewal", premium: 6, wait: exponential({ rate: 5 }), claim: exponential({ rate: 1 }) };
  const truth = requiredReserve(model, { probability: 0.005, horizon: 1 }).value;
  let covered = 0;
  for (const seed of range(1, 30)) {
    const claims = await read(csvOf(simulate({ seed, rate: 5, years: 20, amounts: draw })));
    const fitted = fitting(claims, { law: "exponential", dependence: "independent", premium: 6 });
    const target = { horizon: 1, probability: 0.005, seed, rate: fitted.fit.rate };
    const { low, high } = capitalInterval(fitted, target, truth, 19);
    covered += Number(low < truth && truth < high);
    expect(high / low).toBeLessThan(2.5);
  }
  expect(covered).toBeGreaterThanOrEqual(23);
});

test("a large book is answered from its first claims where they settle it, and otherwise in full or not at all", () => {
  const ask = (rate, loading) => {
    const model = {
      kind: "renewal",
      premium: rate * (1 + loading),
      wait: exponential({ rate }),
      claim: exponential({ rate: 1 }),
    };
    return [model, capitalOf({ model, method: "exact" }, { horizon: 1, probability: 0.005, seed: 1, rate })];
  };
  expectHonest(ask(1e7, 0.25)[1], 5 * Math.log(0.8 / 0.005), 0.02);
  const [thin, capital] = ask(6000, 0.01);
  expectHonest(capital, requiredReserve(thin, { probability: 0.005, horizon: 1, tolerance: 1e-4 }).value, 0.01);
  expect(() => ask(1e7, 0.01)).toThrow(/10,000,000 claims.*limit/);
});

test("too few claims are refused", async () => {
  const claims = await read("date,amount\n2020-01-01,1\n2020-01-02,2");
  expect(() => assessClaims(claims)).toThrow(/needs at least 5/);
});
