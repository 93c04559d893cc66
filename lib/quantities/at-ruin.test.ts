import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../tests/support/accuracy.js";
import { erlang, exp, pareto } from "../../tests/support/distributions.js";
import { poisson } from "../../tests/support/poisson-oracles.js";
import { distributionOf } from "../distributions/index.js";
import { deficitLaw, gerberShiu, ruinByCause, ruinProbability, ruinTransform } from "../index.js";
import { Random } from "../numerics/random.js";

const model = {
  kind: "threshold",
  premium: 2.5,
  wait: { kind: "uniform", min: 0, max: 2 },
  thresholds: [1],
  claims: [erlang(2, 2), exp(0.5)],
};

test("cause, time and deficit agree with a simulated walk", () => {
  const [random, paths] = [new Random(3), 40_000];
  const claims = model.claims.map(distributionOf);
  const ruins = [];
  for (let path = 0; path < paths; path++) {
    for (let [surplus, time] = [1, 0]; surplus < 50; ) {
      const wait = 2 * random.uniform();
      time += wait;
      surplus += model.premium * wait - claims[wait < 1 ? 0 : 1].sample(random);
      if (surplus >= 0) continue;
      ruins.push({ time, deficit: -surplus, cause: wait < 1 ? 0 : 1 });
      break;
    }
  }
  const expectMean = (value, payoff) => {
    const [mean, square] = [1, 2].map((k) => ruins.reduce((total, ruin) => total + payoff(ruin) ** k, 0) / paths);
    expect(Math.abs(value - mean)).toBeLessThan(4 * Math.sqrt((square - mean ** 2) / paths));
  };
  const reserve = 1;
  const causes = ruinByCause(model, { reserve });
  const psi = ruinProbability(model, { reserve }).value;
  expectClose(causes[0].value + causes[1].value, psi);
  expectMean(causes[0].value, ({ cause }) => 1 - cause);
  const transform = ruinTransform(model, { reserve, discount: 0.3, deficitDiscount: 0.7 });
  expectMean(transform.value, ({ time, deficit }) => Math.exp(-0.3 * time - 0.7 * deficit));
  expectMean(psi * distributionOf(deficitLaw(model, { reserve })).survival(1.5), ({ deficit }) => deficit > 1.5);
  const penalty = gerberShiu(model, { reserve, discount: 0.1, penalty: (deficit) => deficit });
  expectMean(penalty.value, ({ time, deficit }) => Math.exp(-0.1 * time) * deficit);
});

test.each([1.25, 1, 0.7])("exponential claims at premium %d have the known transform", (premium) => {
  const [discount, reserve] = [0.05, 30];
  const half = (premium - 1 - discount) / (2 * premium);
  const root = half + Math.sqrt(half * half + discount / premium);
  const truth = (1 - root) * Math.exp(-root * reserve);
  const classical = poisson(exp(1), premium);
  expectClose(ruinTransform(classical, { reserve, discount, deficitDiscount: 3 }).value, truth / 4, 1e-10);
  const capped = gerberShiu(classical, { reserve, discount, penalty: (deficit) => Math.min(deficit, 2) });
  expectHonest(capped, truth * -Math.expm1(-2), 1e-8);
  expectHonest(
    gerberShiu(classical, { reserve, discount, jointPenalty: (_, deficit) => deficit ** 2 }),
    2 * truth,
    1e-6,
  );
});

test("a joint penalty follows Dufresne and Gerber's distribution of the surplus before ruin", () => {
  const [premium, reserve, level] = [1.5, 2, 5];
  const classical = poisson(erlang(2, 2), premium);
  const survival = (u) => 1 - ruinProbability(classical, { reserve: u }).value;
  // Above the reserve, the density is (λ/c) P(X > x) φ(u) / φ(0).
  const truth = ((1 + level) * Math.exp(-2 * level) * survival(reserve)) / survival(0) / premium;
  expectHonest(gerberShiu(classical, { reserve, jointPenalty: (surplus) => Number(surplus > level) }), truth, 1e-5);
});

test("without a loading ruin is certain, and still has a cause and a deficit", () => {
  const unloaded = { ...model, premium: 1.2 };
  const [short, long] = ruinByCause(unloaded, { reserve: 4 });
  expectClose(short.value + long.value, 1, 1e-9);
  expect(short.warnings[0]).toMatch(/no positive loading/);
  expectClose(distributionOf(deficitLaw(poisson(exp(2), 0.4), { reserve: 3 })).mean, 0.5);
});

test("what has no answer is refused with the reason", () => {
  const ask = (options) => () => gerberShiu(model, { reserve: 1, ...options });
  expect(() => ruinByCause(poisson(pareto(3), 2), { reserve: 1 })).toThrow(/needs claims of phase type/);
  expect(ask({ penalty: () => -1 })).toThrow(/0 or more/);
  expect(ask({ penalty: (deficit) => Math.exp(0.6 * deficit) })).toThrow(/grows too fast/);
  expect(ask({ jointPenalty: () => 1 })).toThrow(/exponential waits/);
});
