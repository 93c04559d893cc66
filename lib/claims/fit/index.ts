/** From dated claims to a model, with time in years, and the evidence for it. */
import { broken, check } from "../../checks/check.js";
import { amount, between, choice, isRecord, magnitude, record } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import { type Exponential, exponential } from "../../distributions/exponential.js";
import type { Law } from "../../distributions/index.js";
import type { RenewalModel } from "../../models/renewal.js";
import { centredRanks } from "../../numerics/ranks.js";
import { sum } from "../../numerics/sum.js";
import { isoDay } from "../calendar.js";
import type { Claims } from "../claims.js";
import { fitCaveats } from "./caveats.js";
import {
  type Candidate,
  DISTRIBUTION_NAMES,
  marginalDistribution,
  type Recipe,
  upperParts,
} from "./claim-distribution.js";
import { type DependentCandidate, dependentModel } from "./dependent.js";
import { commonShocks } from "./lines.js";
import { rankFamilies, simplestAdequate } from "./ranking.js";
import { type RuleFinding, searchRules } from "./rule-search.js";
import { sampleOf } from "./sample.js";
import { defaultTailStart, type FittedTail, fitTail, hasTail, MIN_DISTINCT_EXCESSES, MIN_EXCESSES } from "./tail.js";
import { SIGNIFICANCE_LEVEL, testTiming } from "./timing.js";
import { TIMING_RULE_NAMES } from "./timing-rules.js";
import type { Fit, FitEstimates, FitOptions } from "./types.js";

/** A claims file does not give the premium, and 20% is a common safety loading in textbook examples. */
const DEFAULT_LOADING = 0.2;

/** At -1 the premium would be 0. */
const MIN_LOADING = -0.99;

/** Far above any real loading, so that it only stops a premium that was given in its place. */
const MAX_LOADING = 1000;

/** @internal */
export const fitFields = {
  premium: magnitude.optional(),
  loading: between(MIN_LOADING, MAX_LOADING).optional(),
  law: choice(["auto", ...DISTRIBUTION_NAMES]).optional(),
  tailFrom: amount.optional(),
  dependence: choice(["auto", "independent", ...TIMING_RULE_NAMES]).optional(),
};
const optionsSchema = record(fitFields);

/** @internal What an assessment needs besides the fit. */
export interface Fitting {
  fit: Fit;
  /** The Cramér–Lundberg model with the fit's premium, this severity, and by default the fit's claim rate. */
  classical(claim: Law, rate?: number): RenewalModel;
  independent: Candidate;
  /** In the order of `fit.dependence.fits`. */
  dependent: DependentCandidate[];
  /** The candidate that `fit.model` is. With several lines, it is the model of their total. */
  chosen: Candidate;
}

/**
 * Fits a model to claims: Poisson arrivals at the observed rate, a severity distribution by maximum likelihood, and a
 * dependence on the inter-claim times if there is evidence for one. It also tests the model's assumptions. The result
 * is what `ruinlab fit --json` prints.
 *
 * @example
 * const fit = fitClaims(await readClaims("claims.csv"), { loading: 0.25, law: "lognormal" });
 * fit.loading; // 0.25
 * ruinProbability(fit.model, { reserve: 20, horizon: 1 });
 */
export function fitClaims(claims: Claims, options: FitOptions = {}): Fit {
  return fitting(claims, check(optionsSchema, options, "options")).fit;
}

/** @internal */
export function fitting(claims: Claims, options: FitOptions): Fitting {
  if (!(isRecord(claims) && ArrayBuffer.isView(claims.amounts)))
    throw broken("claims", claims, "what readClaims gives, once awaited");
  const { amounts, times, window, reportingThreshold } = claims;
  if (amounts.length < 2) throw new Refusal(`${claims.source} holds one claim, but a fit needs at least 2`);
  if (options.premium !== undefined && options.loading !== undefined)
    throw new Refusal("give --premium or --loading, not both");
  const sorted = amounts.toSorted();
  const total = sum(sorted);
  const rate = amounts.length / window.years;
  const loading = options.premium ? (options.premium * window.years) / total - 1 : (options.loading ?? DEFAULT_LOADING);
  const premium = options.premium ?? ((1 + loading) * total) / window.years;
  const classical = (claim: Law, claimRate = rate): RenewalModel & { wait: Exponential } => ({
    kind: "renewal",
    premium,
    wait: exponential({ rate: claimRate }),
    claim,
  });

  const setting = { reportingThreshold, tailFrom: options.tailFrom ?? defaultTailStart(sorted) };
  const sample = sampleOf(sorted, setting.tailFrom);
  const tail = hasTail(sample, setting.tailFrom) ? fitTail(sample, setting.tailFrom) : undefined;
  checkTail(options, tail, reportingThreshold);
  const laws = rankFamilies(sample, reportingThreshold);
  // A user who says where the tail starts wants the spliced distribution, unless another is named.
  const asked =
    options.law && options.law !== "auto" ? options.law : options.tailFrom === undefined ? undefined : "spliced";
  const fallback = tail ? "spliced" : "empirical";
  const law = asked ?? simplestAdequate(laws)?.name ?? fallback;
  const recipe: Recipe = { ...setting, classes: [{ sample, name: law }] };
  const independent = { model: classical(marginalDistribution(recipe)), method: "exact" as const, recipe };

  const ranks = centredRanks(amounts);
  const { findings, tried } = searchRules(claims, ranks);
  const dependent = findings.map((finding) => dependentModel(finding, independent.model, setting, { asked, fallback }));
  const place = preferredAmong(findings, options.dependence, claims.lines.length);
  const chosen = dependent[place] ?? independent;

  const estimates: FitEstimates = {
    claims: amounts.length,
    total,
    first: isoDay(times[0]),
    last: isoDay(times[times.length - 1]),
    skipped: claims.skipped,
    window,
    rate,
    premium,
    loading,
    lines: claims.columns.amounts,
    law,
    laws,
    tail,
    tests: testTiming(claims, ranks),
    dependence: { preferred: findings[place]?.name ?? "independent", tried, fits: dependent.map(({ fit }) => fit) },
  };
  const model = claims.lines.length > 1 ? commonShocks(claims, upperParts(recipe)[0], premium) : chosen.model;
  const fit = { ...estimates, ...fitCaveats(claims, estimates, options, sorted), model };
  return { fit, classical, independent, dependent, chosen };
}

function checkTail({ law, tailFrom }: FitOptions, tail: FittedTail | undefined, reportingThreshold: number): void {
  if (tailFrom !== undefined && tailFrom < reportingThreshold)
    throw broken("--tail-from", tailFrom, `at least the reporting threshold, ${reportingThreshold}`);
  if (tail || (law !== "spliced" && tailFrom === undefined)) return;
  throw new Refusal(
    `a generalized Pareto tail needs at least ${MIN_EXCESSES} claims above its start, of ${MIN_DISTINCT_EXCESSES} different amounts. Lower --tail-from, or choose another --law`,
  );
}

/** The index of the preferred finding, or -1 for independence. */
function preferredAmong(findings: RuleFinding[], asked: FitOptions["dependence"] = "auto", lines: number): number {
  if (asked === "independent" || (asked === "auto" && lines > 1)) return -1;
  if (asked === "auto") return findings.findIndex(({ pValue }) => pValue < SIGNIFICANCE_LEVEL);
  if (lines > 1)
    throw new Refusal(`the ${asked} model has one line of business. Give one --amount, or leave out --dependence`);
  const place = findings.findIndex(({ name }) => name === asked);
  if (place < 0)
    throw new Refusal(
      `there are too few claims, or too few different waits, for the ${asked} model. Leave out --dependence`,
    );
  return place;
}
