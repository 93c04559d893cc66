import { expect, test } from "vitest";
import { expectClose, expectHonest } from "../../tests/support/accuracy.js";
import { erlang, exp } from "../../tests/support/distributions.js";
import { compute, gerberShiu, Refusal, ruinByCause, ruinProbability, ruinTransform } from "../index.js";

const classical = { kind: "renewal", premium: 1.25, wait: exp(1), claim: exp(1) };
const bands = { kind: "threshold", premium: 2.5, wait: erlang(2), thresholds: [1], claims: [erlang(2), exp(0.5)] };
const ask = (model, penalty, options) => compute({ model, quantity: "gerber-shiu", reserve: 3, penalty, ...options });

// With exponential claims the deficit is exponential too, whatever happened before.
test.each([
  [{ kind: "power", exponent: 3 }, 6],
  [{ kind: "power", exponent: 0.5 }, Math.sqrt(Math.PI) / 2],
  [{ kind: "exponential", rate: 1e6 }, 1 / (1 + 1e6)],
  [{ kind: "indicator", min: 40 }, Math.exp(-40)],
  [{ kind: "indicator", min: 2, max: 2 + 2 ** -20 }, -Math.exp(-2) * Math.expm1(-(2 ** -20))],
  [{ kind: "layer", deductible: 1, limit: 2 }, Math.exp(-1) - Math.exp(-3)],
  [
    {
      kind: "product",
      factors: [
        { kind: "power", exponent: 1 },
        { kind: "exponential", rate: 2 },
      ],
    },
    1 / 9,
  ],
])("the penalty %j has its closed form", async (penalty, mean) => {
  expectHonest(await ask(classical, penalty), 0.8 * Math.exp(-0.6) * mean, 1e-6);
});

test("from a reserve of 0, the surplus before ruin and the claim that ruins have their known densities", async () => {
  // The surplus x and the deficit y have the density (λ / c) f(x + y).
  const fromZero = (penalty) => ask(classical, penalty, { reserve: 0 });
  expectHonest(
    await fromZero({ kind: "indicator", of: "surplus", min: 1, max: 1.001 }),
    0.8 * (Math.exp(-1) - Math.exp(-1.001)),
    1e-6,
  );
  expectHonest(await fromZero({ kind: "indicator", of: "claim", min: 5 }), 0.8 * 6 * Math.exp(-5), 1e-6);
  expectHonest(await fromZero({ kind: "power", of: "claim", exponent: 2 }), 0.8 * 6, 1e-6);
});

test("a penalty as data gives what the same function does, and what the transform does", async () => {
  const options = { reserve: [0, 4], discount: 0.05 };
  const stated = await ask(bands, { kind: "exponential", rate: 0.7 }, options);
  const others = [
    gerberShiu(bands, { ...options, penalty: (deficit) => Math.exp(-0.7 * deficit) }),
    await compute({ model: bands, quantity: "ruin-transform", ...options, deficitDiscount: 0.7 }),
    ruinTransform(bands, { ...options, deficitDiscount: 0.7 }),
  ];
  for (const { value } of others) for (const i of [0, 1]) expectClose(stated.value[i], value[i], 1e-8);
});

test("a request for ruin by cause gives every cause at one reserve, or one cause's curve", async () => {
  const request = { model: bands, quantity: "ruin-by-cause" };
  const { value } = await compute({ ...request, reserve: 4 });
  expectClose(value[0] + value[1], ruinProbability(bands, { reserve: 4 }).value, 1e-9);
  const curve = await compute({ ...request, reserve: [0, 4], cause: 1 });
  expect(curve).toEqual(ruinByCause(bands, { reserve: [0, 4] })[1]);
  expect(curve.value[1]).toBe(value[1]);
  await expect(compute({ ...request, reserve: [0, 4] })).rejects.toThrow(/cause.*from 0 to 1 when reserve is a list/);
  await expect(compute({ ...request, reserve: 4, cause: 2 })).rejects.toThrow(/cause.*from 0 to 1/);
});

test.each([
  [classical, { kind: "indicator", min: 2, max: 1 }, /penalty\.max.*above min/],
  [classical, { kind: "power", exponent: -1 }, /penalty\.exponent/],
  [classical, (deficit) => deficit, /penalty/],
  [bands, { kind: "power", exponent: 1, of: "surplus" }, /Poisson|exponential/],
])("a penalty that cannot be used is refused (%#)", async (model, penalty, message) => {
  const refusal = await ask(model, penalty).catch((error) => error);
  expect(refusal).toBeInstanceOf(Refusal);
  expect(refusal.message).toMatch(message);
});
