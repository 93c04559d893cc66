import { expect, test } from "vitest";
import { isSlow, MODELS, OPTIONS } from "../../tests/support/requests.js";
import { compute, Refusal } from "../index.js";
import { QUANTITIES } from "../quantities/table.js";
import { SOLVERS } from "./table.js";

test("each solver has a name of its own, and each quantity has a solver", () => {
  const names = SOLVERS.map(({ name }) => name);
  expect(new Set(names).size).toBe(names.length);
  const served = new Set(SOLVERS.flatMap(({ serves }) => Object.keys(serves)));
  expect([...served].sort()).toEqual(QUANTITIES.map(({ name }) => name).sort());
});

/** What a refusal can advise, and the change to the request that follows the advice. */
const ADVICE = [
  [/use method "(\w+)"/, ([, method]) => ({ method })],
  [/give a horizon and leave out "method"/, () => ({ horizon: 2, method: undefined })],
  [/give a horizon(?! and)/, () => ({ horizon: 2 })],
];

test.each(Object.entries(MODELS))(
  "%s gets a named solver's answer, or one sentence of advice that works",
  async (_, model) => {
    for (const options of OPTIONS) {
      const request = { model, ...options(model), estimator: undefined, paths: 300 };
      if (request.quantity === "allocation" || isSlow(request)) continue;
      const answer = await compute(request).catch((error) => error);
      if (!(answer instanceof Error)) {
        const solver = SOLVERS.find(({ name }) => name === answer.solver);
        expect(solver.serves, answer.solver).toHaveProperty(request.quantity);
        expect(solver.servesEveryMethod || solver.method === answer.method).toBe(true);
        continue;
      }
      expect(answer).toBeInstanceOf(Refusal);
      // What is missing comes before the semicolon, and what to try after it.
      expect(answer.message).toMatch(/^[^\n;]+; [^\n]+$/);
      expect(answer.message).not.toMatch(/\. [A-Z]/);
      for (const [pattern, change] of ADVICE) {
        const match = pattern.exec(answer.message);
        if (!match) continue;
        if (isSlow({ ...request, ...change(match) })) continue;
        const second = await compute({ ...request, ...change(match) }).catch((error) => error);
        expect(second.message ?? "", answer.message).not.toMatch(/does not apply|no method gives|" needs/);
      }
    }
  },
);

test("a curve holds the points at which it was asked, and a single value holds none", async () => {
  const model = MODELS.flood;
  const curve = await compute({ model, quantity: "ruin-probability", reserve: [5, 0, "Infinity"], horizon: 2 });
  expect(curve.reserve).toEqual([5, 0, Infinity]);
  expect((await compute({ model, quantity: "severe-count", count: [2, 0], horizon: 2 })).count).toEqual([2, 0]);
  expect(await compute({ model, quantity: "ruin-probability", reserve: 5, horizon: 2 })).not.toHaveProperty("reserve");
});
