/** `compute` on real worker threads, which need the compiled package. */
import { expect, test } from "vitest";
import { compute, ruinProbability } from "../dist/lib/index.js";
import { exp, pareto } from "./support/distributions.js";

const model = {
  kind: "flood",
  premium: 3,
  wait: exp(1),
  threshold: 0.7,
  run: 2,
  ordinary: pareto(3),
  severe: pareto(1.5),
  dependence: { kind: "bll", p: 0.4 },
};
const options = { reserve: [50, 5000], horizon: 10, tolerance: 0.002, seed: 5 };
const request = { model, quantity: "ruin-probability", ...options };

test("the same seed gives the same digits on any number of threads, and progress only rises", async () => {
  const fractions = [];
  const [one, two] = [
    await compute(request, { threads: 1 }),
    await compute(request, { threads: 2, onProgress: ({ fraction }) => fractions.push(fraction) }),
  ];
  expect(one).toMatchObject({ method: "simulation", stopped: "tolerance" });
  expect(two).toEqual(one);
  expect(ruinProbability(model, options)).toEqual(one);
  expect(ruinProbability(model, { ...options, tolerance: 0.1, seed: 6 }).value).not.toEqual(
    ruinProbability(model, { ...options, tolerance: 0.1 }).value,
  );
  expect(fractions.length).toBeGreaterThan(5);
  expect(fractions).toEqual([...fractions.toSorted().filter((fraction) => fraction < 1), 1]);
});

test.each([1, 2])("a run of hours on %d threads can be cancelled", async (threads) => {
  const endless = { ...request, tolerance: 1e-6, paths: 1e10 };
  await expect(compute(endless, { threads, signal: AbortSignal.timeout(1500) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
});
