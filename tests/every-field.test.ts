/**
 * No field is ignored. For every model, quantity and method, a change to any one field of a request changes the answer, or
 * is refused, or is listed here with the reason why it has no effect.
 */
import fc from "fast-check";
import { expect, test } from "vitest";
import { compute, Refusal } from "../lib/index.js";
import { requestJsonSchema } from "../lib/quantities/json-schema.js";
import { SOLVERS } from "../lib/solvers/table.js";
import { decimal } from "./support/arbitraries.js";
import { isSlow, MODELS, OPTIONS } from "./support/requests.js";

const isInRed = ({ quantity, criterion }) => /in-red/.test(criterion ?? quantity);
const AMOUNTS = "claims?|ordinary|severe|dependence";

/** Each entry has the fields, the requests in which they have no effect, and the reason. docs/quantities.md has the same list. */
const NO_EFFECT = [
  [/./, (_, { solver }) => solver === "equal-split", "one line holds the whole reserve"],
  [/^(?!whileSolvent$)/, (_, { solver }) => solver === "never-red-while-solvent", "one line is the whole company"],
  [/^tolerance$/, (_, { method }) => method === "exact", "the method is more accurate than either tolerance"],
  [/^(seed|paths|estimator)$/, (_, { method }) => method !== "simulation", "only a simulation draws paths"],
  [
    new RegExp(`^model\\.(premium|${AMOUNTS})`),
    ({ quantity }) => quantity === "severe-count",
    "whether a claim is severe depends on the waits alone",
  ],
  [/^model\.wait\.rate$/, ({ given }) => given > 0, "given their number, Poisson arrivals are uniform at any rate"],
  [
    /^(shares|notion)$|\.lines$/,
    (request) => request.model.transfer === 1 && !request.whileSolvent,
    "with full transfer only the total surplus counts",
  ],
  [/transfer|notion/, isInRed, "a line is in red whether or not another could cover its deficit"],
  [
    /shocks.*dependence/,
    (request) => isInRed(request) && !request.whileSolvent,
    "the plain time and area in red are sums over the lines, each on its own",
  ],
  [
    /^model\.occurrence\.start$/,
    ({ quantity }) => quantity === "adjustment-coefficient",
    "the first period does not change the rate at which ruin falls",
  ],
  [
    /^model\.initial$/,
    (_, { solver }) => ["markov-lundberg-equation", "markov-embrechts-veraverbeke"].includes(solver),
    "they depend on the long run alone",
  ],
  [
    /premium/,
    ({ horizon }, { method, solver }) => method === "asymptotic" && horizon && solver !== "single-big-jump",
    "over a finite horizon the premium is small beside a large reserve",
  ],
  [
    /^model\.(claims\.0|ordinary)\./,
    (_, { solver }) => solver === "single-big-jump",
    "to first order only the heaviest tail counts",
  ],
  [
    /^(reserve|horizon)$/,
    ({ quantity, method }) => quantity === "allocation" && method === "asymptotic",
    "the best shares are their limit for a large reserve, and the horizon is a common factor",
  ],
];

const next = (choices) => (value) => choices[(choices.indexOf(value) + 1) % choices.length];
const plus = (value, _, step) => value + step;
const reversed = (list) => list.toReversed();

/** How to change a field that is not simply multiplied by a factor. Those without a change say which request this is. */
const CHANGES = {
  quantity: undefined,
  method: undefined,
  kind: undefined,
  initial: reversed,
  shares: reversed,
  lines: (lines) => (lines.length > 1 ? lines.slice(1) : [1 - lines[0]]),
  generator: ([first, ...others], factor) => [first.map((rate) => rate * factor), ...others],
  transfer: (transfer, factor) => (transfer > 0 ? transfer / factor : factor - 1),
  dependence: () => undefined,
  occurrence: () => undefined,
  whileSolvent: (isOn) => !isOn,
  start: (start) => 1 - start,
  cause: (cause) => 1 - cause,
  run: plus,
  count: plus,
  given: plus,
  seed: plus,
  horizon: plus,
  reserve: plus,
  paths: (paths) => 2 * paths,
  probability: (probability, factor) => probability * factor ** 3,
  tolerance: () => 0.9,
  notion: next(["transfer", "sum"]),
  criterion: next(["ruin-probability", "area-in-red", "time-in-red"]),
  estimator: next(["plain", "tilting"]),
  by: next(["formulas", "recursion"]),
  of: next(["deficit", "surplus"]),
};

/** The path of each field of `data`, with a function that gives a copy of the data in which that field alone is changed. */
function* fieldsOf(data) {
  for (const [key, value] of Object.entries(data)) {
    if (value === undefined) continue;
    const replace = (other) => (Array.isArray(data) ? data.with(Number(key), other) : { ...data, [key]: other });
    if (CHANGES[key]) yield [key, (...by) => replace(CHANGES[key](value, ...by))];
    if (typeof value === "object" && !(CHANGES[key] && Array.isArray(value))) {
      for (const [path, change] of fieldsOf(value)) yield [`${key}.${path}`, (...by) => replace(change(...by))];
    } else if (!(key in CHANGES)) yield [key, (factor) => replace(value * factor)];
  }
}

const answerTo = (request) =>
  compute(request, { threads: 1 }).catch((error) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });

/** Options that steer the computation may show in any part of the answer. All others must move the value. */
function hasChanged(field, before, after) {
  if (["tolerance", "paths", "estimator", "by"].includes(field))
    return JSON.stringify(before) !== JSON.stringify(after);
  const [old, now] = [before, after].map(({ value }) => [value].flat());
  return old.some((value, i) => Math.abs(now[i] - value) > 1e-11 * Math.abs(value));
}

/** A count of paths, or a whole reserve, can stay the same under a small change, so larger ones are tried too. */
async function hasEffect(field, change, factor, before) {
  for (const step of [1, 2, 3]) {
    const after = await answerTo(change(factor ** step, step));
    if (!after || hasChanged(field, before, after)) return true;
  }
  return false;
}

const seen = { fields: new Set(), solvers: new Set(), reasons: new Set() };

test.each(Object.entries(MODELS))("every field counts: %s", async (_, model) => {
  const property = fc.asyncProperty(decimal(1.15, 1.3), async (factor) => {
    const ignored = [];
    for (const options of OPTIONS) {
      const request = { model, ...options(model) };
      const before = !isSlow(request) && (await answerTo(request));
      if (!before) continue;
      seen.solvers.add(before.solver);
      for (const [field, change] of fieldsOf(request)) {
        const [option, ofModel] = field.split(".");
        seen.fields.add(option === "model" ? `${model.kind} ${ofModel}` : `${request.quantity} ${option}`);
        const listed = NO_EFFECT.find(([fields, applies]) => fields.test(field) && applies(request, before));
        if (listed && seen.reasons.has(listed)) continue;
        if (await hasEffect(field, change, factor, before)) continue;
        if (listed) seen.reasons.add(listed);
        else ignored.push(`${field} in ${request.quantity} by ${before.solver}`);
      }
    }
    expect(ignored).toEqual([]);
  });
  await fc.assert(property, { numRuns: 1, endOnFailure: true });
});

test("those requests hold every field of every model and quantity, reach every solver, and need every reason", () => {
  const { model, request } = requestJsonSchema().definitions;
  const shared = ["kind", "quantity", "model", "$schema", "method", "tolerance", "seed", "paths", "estimator"];
  const fields = [...model.oneOf, ...request.oneOf].flatMap(({ properties }) =>
    Object.keys(properties)
      .filter((key) => !shared.includes(key))
      .map((key) => `${(properties.kind ?? properties.quantity).const} ${key}`),
  );
  expect(fields.filter((field) => !seen.fields.has(field))).toEqual([]);
  // These serve only models in which ruin is impossible or certain.
  const unreached = SOLVERS.map(({ name }) => name).filter((name) => !seen.solvers.has(name));
  expect(unreached).toEqual(["zero-horizon", "sure-outcome", "certain-ruin"]);
  expect(NO_EFFECT.filter((entry) => !seen.reasons.has(entry))).toEqual([]);
});
