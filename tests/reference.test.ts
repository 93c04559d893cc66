/** Requests whose answers were computed apart from this project: see "Reference values" in docs/development.md. */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { compute } from "../lib/index.js";
import { expectClose } from "./support/accuracy.js";

const folder = new URL("reference/", import.meta.url);

/** The references are rounded to 13 digits. */
const PRINTED = 5e-13;

describe.each(readdirSync(folder).filter((name) => name.endsWith(".json")))("%s", (file) => {
  test.each(JSON.parse(readFileSync(new URL(file, folder), "utf8")))("$name", async ({ request, expect: truth }) => {
    const answer = await compute(request);
    expect(answer.method).toBe("exact");
    expectClose(answer.value, truth.value, truth.relative);
    expect(Math.abs(answer.value - truth.value)).toBeLessThanOrEqual(answer.error + PRINTED * truth.value);
  });
});
