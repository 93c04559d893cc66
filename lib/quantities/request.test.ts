import fc from "fast-check";
import { expect, test } from "vitest";
import { compute, Refusal, ruinProbability } from "../index.js";

const model = { kind: "discrete", claimProbability: 0.3, claim: { kind: "geometric", ratio: 0.5 } };
const request = { model, quantity: "ruin-probability", reserve: 3 };
const withModel = (changes) => ({ model: { ...model, ...changes } });
const withClaim = (kind, fields) => withModel({ claim: { kind, ...fields } });

test("answers as the function does, and reports that it is done", async () => {
  const seen = [];
  const answer = await compute(request, { threads: 2, onProgress: ({ fraction }) => seen.push(fraction) });
  expect(answer).toEqual(ruinProbability(model, { reserve: 3 }));
  expect(seen).toEqual([1]);
});

test("an aborted request is not answered", async () => {
  await expect(compute(request, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
});

test.each([
  [{ horizont: 5 }, /^the request has an unknown key "horizont". The nearest is "horizon"/],
  [{ quantity: "ruin" }, /^quantity is "ruin", but must be one of .*nearest is "ruin-probability"/],
  [{ reserve: undefined }, /^reserve is missing, but must be a number, 0 or more/],
  [{ reserve: -1 }, /^reserve is -1, but must be a number, 0 or more/],
  [{ reserve: Number.NaN }, /^reserve is NaN/],
  [{ reserve: "5" }, /^reserve is "5"/],
  [{ reserve: [] }, /^reserve is \[\], but must be a list of 1 to 100,000/],
  [{ reserve: [1, "x"] }, /^reserve\[1\] is "x"/],
  [{ reserve: [1, -2] }, /^reserve\[1\] is -2/],
  [{ horizon: 2.5 }, /^horizon is 2.5, but must be a whole number of periods/],
  [{ method: "asymptotic" }, /does not apply.*; use method "exact"/],
  [{ tolerance: 0 }, /^tolerance is 0, but must be a number above 0/],
  [{ model: 7 }, /^model is 7, but must be an object/],
  [withModel({ kind: "discreet" }), /^model.kind is "discreet"/],
  [withModel({ claimProbability: 1.5 }), /^model.claimProbability is 1.5, but must be a probability/],
  [withModel({ start: 1 }), /belongs in a "markov" occurrence/],
  [withModel({ occurrence: { kind: "markov", correlation: 0.5, start: 2 } }), /^model.occurrence.start is 2/],
  [withModel({ occurrence: { kind: "clayton", alpha: 2 } }), /unknown key "alpha". It is called "theta"/],
  [withModel({ occurrence: { kind: "frank", theta: -2 } }), /^model.occurrence.theta is -2/],
  [withClaim("geometric", { ratio: 1 }), /^model.claim.ratio is 1, but must be/],
  [withClaim("geometric", { ration: 0.5 }), /^model.claim has an unknown key "ration". The nearest is "ratio"/],
  [withClaim("constant", { value: 2.5 }), /whole numbers 1, 2, .*it can be 2.5/],
  [withClaim("empirical", { values: [0, 2] }), /it can be 0/],
  [withClaim("discrete", { values: [1, 2], probabilities: [0.5, 0.48] }), /probabilities .* sums to 0.98/],
  [withClaim("discrete", { values: [1, 2], probabilities: [1] }), /as long as values, which has 2/],
  [withClaim("mixture", { weights: [1], parts: [{ kind: "constant" }] }), /^model.claim.parts\[0\].value is missing/],
])("refuses %j", async (changes, message) => {
  await expect(compute({ ...request, ...changes })).rejects.toThrow(message);
});

test("a distribution that contains itself is refused", async () => {
  const claim = { kind: "mixture", weights: [1], parts: [] };
  claim.parts.push(claim);
  await expect(compute({ ...request, ...withModel({ claim }) })).rejects.toThrow(/nested past the limit/);
});

test("any junk in any place is answered or refused, never a crash", async () => {
  const places = [
    (junk) => junk,
    ...["model", "reserve", "horizon", "method", "seed"].map((key) => (junk) => ({ ...request, [key]: junk })),
    ...["claim", "occurrence", "claimProbability"].map((key) => (junk) => ({
      ...request,
      ...withModel({ [key]: junk }),
    })),
    (junk) => ({ ...request, ...withClaim("discrete", { values: [2], probabilities: junk }) }),
    (junk) => ({ ...request, ...withClaim("mixture", { weights: [1], parts: junk }) }),
  ];
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...places), fc.anything({ withBigInt: true }), async (put, junk) => {
      const outcome = await compute(put(junk)).catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(Refusal);
      else expect([outcome.value].flat().every((value) => value >= 0 && value <= 1)).toBe(true);
    }),
    { numRuns: 1000 },
  );
});
