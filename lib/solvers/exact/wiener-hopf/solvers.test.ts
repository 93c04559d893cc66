/** Ultimate ruin with any claims, against the ladder matrix, the Pollaczek-Khinchine formula and sums over paths. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { expectClose, expectHonest, pointOf } from "../../../../tests/support/accuracy.js";
import { logUniform } from "../../../../tests/support/arbitraries.js";
import { erlang, exp } from "../../../../tests/support/distributions.js";
import { Decline } from "../../../checks/decline.js";
import { requiredReserve, ruinProbability } from "../../../index.js";
import { formsOf } from "../../../models/index.js";
import { wienerHopf } from "./solvers.js";

const renewal = (premium, wait, claim) => ({ kind: "renewal", premium, wait, claim });
const constant = (value) => ({ kind: "constant", value });
const empirical = (...values) => ({ kind: "empirical", values });
const lomax = (shape, scale) => ({ kind: "lomax", shape, scale });
const lognormal = (meanlog, sdlog) => ({ kind: "lognormal", meanlog, sdlog });
const quakes = {
  kind: "earthquake",
  premium: 2,
  wait: exp(1),
  threshold: 1,
  run: 2,
  ordinary: exp(1),
  severe: lomax(3, 8),
};

function walkOf(model) {
  const forms = formsOf(model);
  return forms.randomWalk() instanceof Decline ? forms.markovWalk() : forms.randomWalk();
}

/** This solver's curve, even where the table would pick another. */
function solved(model, reserves, options = {}) {
  const curve = wienerHopf.serves["ruin-probability"](walkOf(model), { horizon: Infinity, ...options });
  return curve.at(Float64Array.from(reserves));
}

/** The solver meets its tolerance, and its error covers its distance from the table's answer at a far tighter one. */
function expectAgreement(model, reserve, solver, tolerance = 1e-6) {
  const found = solved(model, reserve, { tolerance });
  const other = ruinProbability(model, { reserve, tolerance: tolerance / 100, method: "exact" });
  expect(other.solver).toMatch(solver);
  for (const i of reserve.keys()) {
    expect(Math.abs(found.value[i] - other.value[i])).toBeLessThanOrEqual(found.error[i] + other.error[i]);
    expect(found.error[i]).toBeLessThanOrEqual(tolerance * found.value[i]);
  }
}

test("phase-type claims agree with the ladder matrix, whatever the waits and the states", () => {
  const models = fc.record({
    kind: fc.constantFrom("earthquake", "flood"),
    wait: fc.constantFrom(
      exp(1),
      lognormal(0, 1),
      { kind: "gamma", shape: 0.4, rate: 0.4 },
      empirical(0.21, 0.73, 2.1),
    ),
    threshold: logUniform(0.4, 1.5),
    run: fc.integer({ min: 1, max: 3 }),
    ordinary: fc.constantFrom(exp(1.1), erlang(3)),
    severe: fc.constant(exp(0.37)),
  });
  fc.assert(
    fc.property(models, logUniform(1e-3, 2), logUniform(0.1, 30), (model, loading, reserve) => {
      const { meanClaim, meanWait } = walkOf({ ...model, premium: 1 });
      expectAgreement({ ...model, premium: ((1 + loading) * meanClaim) / meanWait }, [0, reserve], /ladder-matrix/);
    }),
    { numRuns: 4, seed: 1 },
  );
  const generator = [
    [-0.5, 0.5],
    [2, -2],
  ];
  const states = [renewal(2.3, exp(1), erlang(2)), renewal(1.1, exp(3), exp(0.8))];
  expectAgreement({ kind: "modulated", generator, initial: [0.3, 0.7], states }, [0, 12, 3000], /markov-ladder/);
});

test("waits with a very heavy tail, and ruin that takes a very short wait, keep their digits", () => {
  expectAgreement(renewal(0.505, lomax(1.5, 1), exp(1)), [0, 1000], /ladder-matrix/);
  expectAgreement(renewal(1, lomax(0.7, 1), exp(0.2)), [0, 100], /ladder-matrix/);
  expectAgreement(renewal(60, lognormal(0, 0.1), exp(1)), [0, 5], /ladder-matrix/);
});

test("heavy tails, thin loadings and samples agree with the Pollaczek-Khinchine formula", () => {
  const sample = empirical(...Array.from({ length: 300 }, (_, k) => 2 * (((k + 0.37) / 300) ** (-1 / 3) - 1)));
  for (const [premium, claim, reserve] of [
    [1.1, lomax(3, 2), [0, 1e6]],
    [1.001, lomax(2.2, 1.2), [1, 1e4]],
    [12, lomax(1.1, 1), [1e9]],
    [2, { kind: "weibull", shape: 0.8, scale: 1 }, [150]],
    [1.3, constant(1), [0.99, 1, 2.5]],
    [1.3, sample, [0.5, 7.7]],
  ])
    expectAgreement(renewal(premium, exp(1), claim), reserve, /pollaczek/);
});

test("a tighter tolerance stays within the error of a looser one, with atoms among the claims or the waits", () => {
  const withAtom = { kind: "mixture", weights: [0.3, 0.7], parts: [constant(2.345), lomax(3, 2)] };
  for (const model of [
    { ...quakes, kind: "flood", premium: 2.7, wait: lognormal(0, 0.8), threshold: 0.83, severe: withAtom },
    { ...quakes, premium: 1.3, ordinary: constant(0.77), severe: constant(3.1) },
    renewal(2, constant(1), withAtom),
    renewal(3, lomax(1.5, 1), { kind: "pareto", shape: 1.7, min: 0.9 }),
  ])
    expectAgreement(model, [1.3, 6], /wiener-hopf/, 1e-3);
});

test("a heavy tail approaches its first-order formula, and the required reserve inverts the curve", () => {
  const [exact, formula] = ["exact", "asymptotic"].map((method) => ruinProbability(quakes, { reserve: 1e8, method }));
  expectClose(exact.value, formula.value, 1e-6);
  const { value, error, solver } = requiredReserve(quakes, { probability: 0.005 });
  expect(solver).toBe("markov-wiener-hopf");
  expect(error).toBeLessThan(1e-6 * value);
  const around = ruinProbability(quakes, { reserve: [value - error, value + error], tolerance: 1e-8 }).value;
  expect(around[0]).toBeGreaterThan(0.005);
  expect(around[1]).toBeLessThan(0.005);
});

test("on a lattice a surplus of exactly 0 is not ruin, however the unit rounds", () => {
  // The surplus goes up by 0.1 or down by 0.1, so this is the gambler's ruin.
  const model = renewal(0.1, constant(3), empirical(0.2, 0.2, 0.4));
  const levels = [0, 1, 3, 7, 900];
  const found = ruinProbability(model, { reserve: [...levels.map((level) => level * 0.1), 0.299] });
  for (const [i, level] of [...levels, 2].entries()) expectHonest(pointOf(found, i), 0.5 ** (level + 1), 1e-6);
});

/** Ruin in a flood model with a run of 2 and few values, from the distribution of the surplus after each claim. */
function overPaths({ premium, wait, threshold, ordinary, severe }, reserve) {
  let paths = new Map([["", { surplus: reserve, shorts: 0, probability: 1 }]]);
  let ruin = 0;
  while (paths.size > 0) {
    const next = new Map();
    for (const { surplus, shorts, probability } of paths.values()) {
      for (const time of wait.values) {
        const run = time < threshold ? Math.min(shorts + 1, 3) : 0;
        const after = surplus + premium * time - (run === 2 ? severe : ordinary).value;
        const key = `${after.toFixed(8)} ${run}`;
        const share = probability / wait.values.length;
        if (after < -1e-9) ruin += share;
        else next.set(key, { surplus: after, shorts: run, probability: share + (next.get(key)?.probability ?? 0) });
      }
    }
    paths = new Map([...next].filter(([, { surplus, probability }]) => probability * Math.exp(-surplus / 2) > 1e-14));
  }
  return ruin;
}

test("walks of atoms agree with a sum over their paths, on a lattice and off any", () => {
  const floods = { ...quakes, kind: "flood", wait: empirical(0.5, 2, 2), ordinary: constant(1.5), severe: constant(3) };
  expectHonest(
    ruinProbability({ ...floods, premium: 2.5 }, { reserve: 2 }),
    overPaths({ ...floods, premium: 2.5 }, 2),
    1e-6,
  );
  const offLattice = { ...floods, premium: Math.E };
  expectHonest(ruinProbability(offLattice, { reserve: 2.1, tolerance: 0.01 }), overPaths(offLattice, 2.1), 0.01);
});

test("where no cycle of states can lose money, ruin is impossible from the largest loss on", () => {
  // The first two waits can lose up to 0.1, and a long wait, which must come before the next severe claim, earns that back.
  const wait = { kind: "uniform", min: 0.9, max: 1.5 };
  const model = { ...quakes, kind: "flood", premium: 1, wait, ordinary: constant(0.85), severe: constant(1.05) };
  const found = ruinProbability(model, { reserve: [0.07, 0.11] });
  expectHonest(pointOf(found, 0), 0.03 ** 2 / 2 / 0.6 ** 2, 1e-6);
  expect(pointOf(found, 1)).toEqual({ value: 0, error: 0 });
});

test("a negligible probability is not computed, and too many states are left to simulation", () => {
  const { value, error } = solved(renewal(2, erlang(2), constant(0.01)), [10], { negligible: 1e-12 });
  expect([value[0], error[0]]).toEqual([0, 1e-12]);
  const long = walkOf({ ...quakes, run: 400, threshold: 0.01, premium: 5 });
  expect(wienerHopf.serves["ruin-probability"](long, { horizon: Infinity, isOptional: true })).toBeInstanceOf(Decline);
});
