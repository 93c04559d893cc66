import fc from "fast-check";

/** Multiples of 1/1000, so that cases spread evenly and read well when one fails. */
export const decimal = (min, max) =>
  fc.integer({ min: Math.round(min * 1000), max: Math.round(max * 1000) }).map((n) => n / 1000);

export const logUniform = (min, max) => decimal(Math.log10(min), Math.log10(max)).map((power) => 10 ** power);

const sample = fc
  .array(fc.integer({ min: 1, max: 12 }), { minLength: 1, maxLength: 5 })
  .map((values) => ({ kind: "empirical", values }));
const geometric = decimal(0.05, 0.9).map((ratio) => ({ kind: "geometric", ratio }));
const mixture = fc
  .tuple(decimal(0.05, 0.95), fc.oneof(sample, geometric), geometric)
  .map(([weight, ...parts]) => ({ kind: "mixture", weights: [weight, 1 - weight], parts }));

export const wholeClaim = fc.oneof(sample, geometric, mixture);

export const markov = fc.record(
  { kind: fc.constant("markov"), correlation: decimal(0, 0.99), start: fc.constantFrom(0, 1) },
  { requiredKeys: ["kind", "correlation"], noNullPrototype: true },
);

/** From barely dependent to nearly comonotonic. */
export const copula = fc
  .tuple(fc.constantFrom("clayton", "frank", "gumbel"), fc.oneof(logUniform(0.05, 30), logUniform(1e-9, 500)))
  .map(([kind, strength]) => ({ kind, theta: kind === "gumbel" ? 1 + strength : strength }));

export const occurrence = fc.oneof(fc.constantFrom({ kind: "independent" }, { kind: "comonotonic" }), markov, copula);

export const discreteModel = (occurrences = occurrence) =>
  fc.record(
    { kind: fc.constant("discrete"), claimProbability: decimal(0.01, 0.7), claim: wholeClaim, occurrence: occurrences },
    { noNullPrototype: true },
  );
