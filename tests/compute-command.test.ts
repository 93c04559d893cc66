import { expect, test } from "vitest";
import { ruinProbability } from "../lib/index.js";
import { workspace } from "./support/workspace.js";

const model = { kind: "discrete", claimProbability: 0.3, claim: { kind: "geometric", ratio: 0.5 } };
const request = { model, quantity: "ruin-probability", reserve: 10 };
const answer = ruinProbability(model, { reserve: 10 });

test.each([
  ["JSON", JSON.stringify(request)],
  ["JSON with a byte order mark", `\ufeff${JSON.stringify(request)}\r\n`],
  ["JSON in UTF-16", Buffer.from(`\ufeff${JSON.stringify(request)}`, "utf16le")],
])("reads %s from a file and from standard input", async (_, content) => {
  const { ruinlab } = workspace({ "ask.json": content });
  for (const run of [
    ruinlab(["compute", "ask.json", "--json"]),
    ruinlab(["compute", "-", "--json"], { input: content }),
  ]) {
    expect(await run).toEqual({ status: 0, stdout: `${JSON.stringify(answer)}\n`, stderr: "" });
  }
});

test("answers the YAML example in its own help", async () => {
  const { ruinlab } = workspace();
  const input = (await ruinlab(["compute", "--help"])).stdout.split("in YAML:\n")[1].split("\n\n")[0];
  const { status, stdout } = await ruinlab(["compute", "-"], { input });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^(ruin probability at reserve \d+: 0\.\d+ ± \S+ \(exact\)\n){3}$/);
});

test("in a list, a refused request keeps its place and the rest are answered", async () => {
  const input = JSON.stringify([request, { ...request, reserve: -1 }, { ...request, reserve: "Infinity" }]);
  const { status, stdout, stderr } = await workspace().ruinlab(["compute", "-", "--json"], { input });
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toEqual([
    answer,
    { refused: expect.stringContaining("reserve is -1") },
    { value: 0, method: "exact", solver: "discrete-recursion", error: 0 },
  ]);
  expect(stderr).toMatch(/^ruinlab: request 2: reserve is -1/);
});

test.each([
  [["compute", "missing.json"], /cannot read missing.json: there is no such file/],
  [["compute", "."], /it is a folder/],
  [["compute", "empty.yaml"], /empty.yaml is empty/],
  [["compute", "broken.json"], /broken.json is not valid JSON: .* line 2, column 9/],
  [["compute", "broken.yaml"], /broken.yaml is not valid JSON or YAML: .* line 2/],
  [["compute", "wrong.json"], /unknown key "horizont". The nearest is "horizon"/],
  [["compute"], /missing required argument/],
  [["build", "--jobs", "0"], /whole number from 1/],
  [["build"], /there is no notebook here, and no folder notebooks/],
  [["build", "wrong.json"], /is not a notebook/],
])("%j exits with 2 and one line", async (args, message) => {
  const { ruinlab } = workspace({
    "empty.yaml": "\n",
    "broken.json": '{\n"a": 1, }',
    "broken.yaml": "a: 1\na: 2\n",
    "wrong.json": JSON.stringify({ ...request, horizont: 5 }),
  });
  const { status, stdout, stderr } = await ruinlab(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr.trim().split("\n")).toHaveLength(1);
});
