/** Requests whose answers were computed apart from this project: see "Reference values" in docs/development.md. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compute, Refusal } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";

const folder = new URL("reference/", import.meta.url);

/** The references are rounded to 13 digits. */
const PRINTED = 5e-13;

function expectAnswer(request, answer, truth) {
  expect(answer.method).toBe(request.method ?? "exact");
  if (truth.absolute) {
    for (const [i, share] of truth.value.entries())
      expect(Math.abs(answer.value[i] - share)).toBeLessThan(truth.absolute);
    return;
  }
  const gap = Math.abs(answer.value - truth.value);
  if (answer.method === "simulation")
    expect(answer.standardError).toBeLessThanOrEqual(request.tolerance * answer.value);
  if ("standardError" in truth) {
    const spread = Math.hypot(answer.standardError ?? 0, truth.standardError);
    expect(gap).toBeLessThanOrEqual(4.5 * spread + PRINTED * truth.value);
    return;
  }
  expectClose(answer.value, truth.value, truth.relative);
  if (answer.method === "exact") expect(gap).toBeLessThanOrEqual(answer.error + PRINTED * truth.value);
}

describe.each(readdirSync(folder).filter((name) => name.endsWith(".json")))("%s", (file) => {
  test.each(JSON.parse(readFileSync(new URL(file, folder), "utf8")))("$name", async ({ request, expect: truth }) => {
    if (!truth.refused) return expectAnswer(request, await compute(request), truth);
    const refusal = await compute(request).catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal.message).toMatch(new RegExp(truth.refused, "i"));
  });
});
