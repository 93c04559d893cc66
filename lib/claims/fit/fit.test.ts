import { expect, test } from "vitest";
import { expectClose } from "../../../tests/support/accuracy.js";
import { csvOf, DAY, lognormalOf, read, simulate } from "../../../tests/support/claims.js";
import { distributionOf } from "../../distributions/index.js";
import { Random } from "../../numerics/random.js";
import { range } from "../../numerics/range.js";
import { sum } from "../../numerics/sum.js";
import { ruinProbability } from "../../quantities/ruin-probability.js";
import { qqPlot } from "../report/figures.js";
import { skippedByReason } from "../report/tables.js";
import { fitClaims } from "./index.js";

const claimsOf = (recipe, options) => read(csvOf(simulate(recipe)), options);
const drawnFrom = (law) => (random) => distributionOf(law).sample(random);
const mean = (values) => sum(values) / values.length;
const fitted = ({ laws }, name) => laws.find((each) => each.name === name);

/** From the distribution's own survival function, by a central difference, so it shares no formula with the fit. */
function logLikelihood(law, amounts) {
  const { cdf, survival } = distributionOf(law);
  const mass = (low, high) => (survival(low) < 0.5 ? survival(low) - survival(high) : cdf(high) - cdf(low));
  return sum(amounts.map((x) => Math.log(mass(x, x * (1 + 2e-7)) / (2e-7 * x))));
}

test("the rate, the premium and the estimates with closed forms are those of the textbook", async () => {
  const claims = await claimsOf({ seed: 1, rate: 50, years: 8 });
  const fit = fitClaims(claims, { loading: 0.3 });
  const logs = claims.amounts.map(Math.log);
  expect(fit.rate).toBe(claims.amounts.length / 8);
  expectClose(fit.model.premium, (1.3 * sum(claims.amounts)) / 8);
  expectClose(fitted(fit, "exponential").law.rate, 1 / mean(claims.amounts), 1e-9);
  expectClose(fitted(fit, "lognormal").law.meanlog, mean(logs), 1e-9);
  expectClose(fitted(fit, "lognormal").law.sdlog, Math.sqrt(mean(logs.map((x) => (x - mean(logs)) ** 2))), 1e-9);
  expectClose(fitted(fit, "pareto").law.shape, 1 / (mean(logs) - Math.min(...logs)), 1e-9);
  expect(fit.laws.map(({ aic }) => aic)).toEqual(fit.laws.map(({ aic }) => aic).sort((a, b) => a - b));
});

const DISTRIBUTIONS = [
  { kind: "gamma", shape: 2.5, rate: 0.01 },
  { kind: "weibull", shape: 0.6, scale: 3e6 },
  { kind: "lognormal", meanlog: -3, sdlog: 1.5 },
  { kind: "lomax", shape: 1.8, scale: 40 },
  { kind: "burr", shape1: 0.6, shape2: 3, scale: 10 },
];

test.for(DISTRIBUTIONS.flatMap((law) => [0, 0.3].map((hidden) => [law.kind, hidden, law])))(
  "%s is recovered, at the top of its likelihood, with a share of %f under the reporting threshold",
  async ([name, hidden, truth]) => {
    const from = hidden && distributionOf(truth).inverseSurvival(1 - hidden);
    const recipe = { seed: 2, rate: 400, years: 10, amounts: drawnFrom(truth) };
    const claims = await claimsOf(recipe, hidden ? { reportingThreshold: from } : {});
    const fit = fitClaims(claims, { dependence: "independent" });
    const found = fitted(fit, name);
    const whole = found.law.law ?? found.law;
    const likelihoodOf = (law) =>
      logLikelihood(law, claims.amounts) - claims.amounts.length * Math.log(distributionOf(law).survival(from));
    expect(Math.abs(logLikelihood(found.law, claims.amounts) - found.logLikelihood)).toBeLessThan(0.01);
    expect(found.logLikelihood - likelihoodOf(truth)).toSatisfy((gain) => gain > 0 && gain < 7);
    for (const key of Object.keys(truth).filter((each) => each !== "kind" && whole.kind === name)) {
      for (const factor of [0.99, 1.01])
        expect(likelihoodOf({ ...whole, [key]: whole[key] * factor })).toBeLessThan(found.logLikelihood);
    }
    expect(found.aic - fit.laws[0].aic).toBeLessThan(10);
    expect(distributionOf(fit.model.claim).cdf(from)).toBe(0);
  },
);

test("the spliced distribution is empirical below its start, and the maximum likelihood generalized Pareto fit above", async () => {
  const claims = await claimsOf({ seed: 3, rate: 300, years: 10, amounts: drawnFrom(DISTRIBUTIONS[3]) });
  const { tail, model, law } = fitClaims(claims, { tailFrom: 50 });
  const large = claims.amounts.filter((amount) => amount > 50);
  expect([law, tail.excesses]).toEqual(["spliced", large.length]);
  expect(Math.abs(tail.law.shape - 1 / 1.8)).toBeLessThan(4 * tail.standardError);
  for (const key of ["shape", "scale"]) {
    for (const factor of [0.999, 1.001])
      expect(logLikelihood({ ...tail.law, [key]: tail.law[key] * factor }, large)).toBeLessThan(
        logLikelihood(tail.law, large),
      );
  }
  const share = (level) => mean(claims.amounts.map((amount) => Number(amount > level)));
  expectClose(distributionOf(model.claim).survival(20), share(20));
  expectClose(distributionOf(model.claim).survival(1e4), share(50) * distributionOf(tail.law).survival(1e4));
});

test("merging close amounts leaves the fit where it was", async () => {
  const claims = await claimsOf({
    seed: 1,
    rate: 3000,
    years: 10,
    amounts: drawnFrom({ kind: "pareto", shape: 2, min: 500 }),
  });
  const { law, laws } = fitClaims(claims, { dependence: "independent" });
  const min = claims.amounts.reduce((a, b) => Math.min(a, b));
  expect([law, laws[0].law.min]).toEqual(["pareto", min]);
  expectClose(laws[0].law.shape, 1 / mean(claims.amounts.map((amount) => Math.log(amount / min))), 1e-5);
});

const GAP = 20 / 365.25;
const longRun = (waits) => waits.length - 1 - waits.findLastIndex((wait) => wait < GAP);
const shortRun = (waits) => waits.length - 1 - waits.findLastIndex((wait) => wait >= GAP);

test.for([
  ["threshold", undefined, (waits) => waits.at(-1) >= GAP],
  ["earthquake", 2, (waits) => longRun(waits) > 0 && longRun(waits) % 2 === 0],
  ["flood", 3, (waits) => shortRun(waits) === 3],
])("a planted %s model is recovered", async ([kind, run, isSevere]) => {
  const amounts = (random, waits) => lognormalOf(random, isSevere(waits) ? 1.5 : 0, 0.7);
  const { model } = fitClaims(await claimsOf({ seed: 4, rate: 15, years: 150, amounts }));
  expect([model.kind, model.run]).toEqual([kind, run]);
  expectClose(model.threshold ?? model.thresholds[0], GAP, 0.08);
  const [ordinary, severe] = (model.claims ?? [model.ordinary, model.severe]).map((law) => distributionOf(law).mean);
  expectClose(ordinary, Math.exp(0.245), 0.1);
  expectClose(severe, Math.exp(1.745), 0.15);
  expect(ruinProbability(model, { reserve: 10, horizon: 1 }).value).toSatisfy((psi) => psi > 0 && psi < 1);
});

test("on independent claims no test errs more often than its level, even with each day sorted by amount", async () => {
  const alarms = { dependence: 0, rateTrend: 0, amountTrend: 0, dispersion: 0, waits: 0, season: 0 };
  const trials = 400;
  for (const seed of range(1, trials)) {
    const rows = simulate({ seed, rate: seed % 2 ? 15 : 100, years: seed % 2 ? 8 : 2 });
    rows.sort((a, b) => Math.floor(a[0] / DAY) - Math.floor(b[0] / DAY) || b[1] - a[1]);
    const { model, tests } = fitClaims(await read(csvOf(rows)));
    for (const name of Object.keys(alarms))
      alarms[name] += Number(name === "dependence" ? model.kind !== "renewal" : tests[name].pValue < 0.05);
  }
  expect(alarms.dependence).toBeLessThanOrEqual(0.05 * trials);
  // The others hold their level exactly, so they are allowed three standard errors of this count.
  expect(Math.max(...Object.values(alarms))).toBeLessThanOrEqual(0.05 * trials + 3 * Math.sqrt(0.0475 * trials));
});

test("a rising rate, inflation and uneven years are each found, and said", async () => {
  const rows = simulate({ seed: 5, rate: 60, years: 10 });
  const random = new Random(6);
  const age = (time) => (time - rows[0][0]) / (3652 * DAY);
  const changed = {
    rateTrend: [rows.filter(([time]) => random.uniform() < 0.3 + 0.7 * age(time)), /more often over time/],
    amountTrend: [rows.map(([time, amount]) => [time, amount * 3 ** age(time)]), /Amounts have (risen|grown)/],
    dispersion: [rows.filter(([time]) => new Date(time).getUTCFullYear() % 2 || random.uniform() < 0.3), /varies/],
  };
  for (const [name, [some, warning]] of Object.entries(changed)) {
    const { tests, warnings } = fitClaims(await read(csvOf(some)));
    expect(tests[name].pValue).toBeLessThan(1e-3);
    expect(warnings.join()).toMatch(warning);
  }
});

test("several lines keep each line's cost, and the ruin of their total", async () => {
  const amounts = (random) => [
    lognormalOf(random),
    ...[0.5, 0.2].map((p) => (random.uniform() < p) * lognormalOf(random)),
  ];
  const rows = simulate({ seed: 7, rate: 20, years: 10, amounts });
  const claims = await read(csvOf(rows, "date,a,b,c"), { amount: ["a", "b", "c"] });
  const { model, assumptions } = fitClaims(claims, { law: "empirical" });
  expect([model.kind, assumptions.join()]).toEqual(["multiline", expect.stringMatching(/shared equally/)]);
  for (const [line, costs] of claims.lines.entries()) {
    const shocks = model.shocks.filter(({ lines }) => lines.includes(line));
    expectClose(sum(shocks.map(({ rate, claim }) => rate * distributionOf(claim).mean)), sum(costs) / 10, 1e-9);
  }
  const total = fitClaims(await read(csvOf(rows.map(([time, ...parts]) => [time, sum(parts)]))), {
    law: "empirical",
    dependence: "independent",
  });
  const asked = { reserve: 20, horizon: 1 };
  const pooled = ruinProbability(model, { ...asked, method: "simulation", tolerance: 0.005 });
  const exact = ruinProbability(total.model, { ...asked, tolerance: 1e-3 });
  expect(Math.abs(pooled.value - exact.value)).toBeLessThan(4 * pooled.standardError);
});

test("a fit at a parameter's limit is told by its code, whatever its words, and is left out of the QQ plot", async () => {
  const claims = await claimsOf({ seed: 1, rate: 30, years: 10, amounts: (random) => 1 + random.uniform() });
  const fit = fitClaims(claims);
  const lomax = fitted(fit, "lomax");
  expect(lomax).toMatchObject({ doubt: "a parameter ran to its limit", doubtCode: "parameter-at-limit" });
  const drawn = (first) => qqPlot(claims, { ...fit, laws: [first, fitted(fit, "gamma")] }).data.map(({ name }) => name);
  expect(drawn({ ...lomax, doubt: "reworded" })).not.toContain("Lomax");
  expect(drawn({ ...lomax, doubtCode: undefined })).toEqual(expect.arrayContaining(["Lomax", "gamma"]));
});

test("skipped rows are counted and grouped by their codes, and by their reasons where they have none", async () => {
  const rows = ["2020-01-01,5", "soon,1", "later,2", "2020-02-01,0", "2020-03-01,-4", "2020-04-01,7"];
  const claims = await read(["date,amount", ...rows, "2020-05-01,9", "2020-06-01,3"].join("\n"));
  const fit = fitClaims(claims);
  expect(fit.warnings.join()).toContain("3 rows had no usable date or amount");
  expect(skippedByReason(fit)).toEqual([
    { reason: 'no date, as with "soon"', count: 2, lines: "3-4" },
    { reason: "the amount is zero", count: 1, lines: "5" },
    { reason: "the amount is negative", count: 1, lines: "6" },
  ]);

  const skipped = [2, 3, 7].map((line) => ({ line, reason: line < 7 ? "no cover: excluded" : "a duplicate" }));
  const own = fitClaims({ ...claims, skipped });
  expect(own.warnings.join()).not.toContain("no usable");
  expect(skippedByReason(own)).toEqual([
    { reason: "no cover: excluded", count: 2, lines: "2-3" },
    { reason: "a duplicate", count: 1, lines: "7" },
  ]);
});

test("the fit does not depend on the unit of money", async () => {
  const rows = simulate({ seed: 8, rate: 30, years: 10 });
  const fits = [];
  for (const unit of [1, 1e-6, 1e12]) fits.push(fitClaims(await read(csvOf(rows.map(([t, x]) => [t, unit * x])))));
  const shapeOf = ({ laws, tail }) => [...laws.map(({ aic }) => aic - laws[0].aic), tail.law.shape];
  for (const fit of fits) expect(shapeOf(fit)).toEqual(shapeOf(fits[0]).map((value) => expect.closeTo(value, 4)));
});

test.each([
  ["two claims", "2020-01-01,5\n2020-06-01,7"],
  [
    "equal amounts",
    range(10, 28)
      .map((day) => `2020-01-${day},5\n2021-03-${day},5`)
      .join("\n"),
  ],
  [
    "one day",
    range(1, 60)
      .map((amount) => `2020-01-15,${amount}`)
      .join("\n"),
  ],
])("%s still give a model that computes", async (_, rows) => {
  const fit = fitClaims(await read(`date,amount\n${rows}`));
  JSON.stringify(fit, (key, value) => {
    expect(value, key).not.toBeNaN();
    return value;
  });
  const { value } = ruinProbability(JSON.parse(JSON.stringify(fit.model)), { reserve: 5, horizon: 1, tolerance: 0.01 });
  expect(value > 0 && value < 1).toBe(true);
});

test.each([
  [{ premium: 5, loading: 0.1 }, /not both/],
  [{ law: "normal" }, /nearest is "lognormal"/],
  [{ tailFrom: 1e9 }, /Lower --tail-from/],
  [{ loadng: 0.1 }, /"loading"/],
])("%j is refused", async (options, message) => {
  const claims = await claimsOf({ seed: 9, rate: 20, years: 5 });
  expect(() => fitClaims(claims, options)).toThrow(message);
});
