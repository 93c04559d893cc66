/** The JSON Schema for requests, read by an independent validator. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, test } from "vitest";
import { compute } from "../lib/index.js";
import { ROOT, workspace } from "./support/workspace.js";

const printed = (await workspace().ruinlab(["schema"])).stdout;
const isValid = new Ajv({ strictTypes: false, strictTuples: false }).compile(JSON.parse(printed));
const folder = join(ROOT, "tests/reference");
const requests = readdirSync(folder)
  .flatMap((name) => JSON.parse(readFileSync(join(folder, name), "utf8")))
  .flatMap(({ request, expect: truth }) => (truth.refused ? [] : request));

test("it is the packaged one, and takes every reference request, alone or in a list", () => {
  expect(printed).toBe(readFileSync(join(ROOT, "dist/request.schema.json"), "utf8"));
  expect(requests.filter((request) => !isValid(request))).toEqual([]);
  expect(isValid(requests)).toBe(true);
});

const unit = { kind: "exponential", rate: 1 };
const model = { kind: "renewal", premium: 2, wait: unit, claim: unit };
test.each([
  [{ $schema: "request.schema.json" }, true],
  [{ reserve: "Infinity" }, true],
  [{ reserve: -1 }, false],
  [{ reserve: undefined }, false],
  [{ horizn: 1 }, false],
  [{ method: "guess" }, false],
  [{ model: { ...model, premium: "2" } }, false],
  [{ model: { ...model, claim: { kind: "mixture", weights: [1], parts: [{ ...unit, rate: 0 }] } } }, false],
  [{ model: { ...model, dependence: { kind: "bll", p: 2 } } }, false],
])("it agrees with the checker on %j", async (change, isRight) => {
  const request = JSON.parse(JSON.stringify({ model, quantity: "ruin-probability", reserve: 1, ...change }));
  const isAnswered = await compute(request).then(Boolean, () => false);
  expect([isValid(request), isAnswered]).toEqual([isRight, isRight]);
});
