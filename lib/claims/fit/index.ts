/** From dated claims to a model, with time in years, and the evidence for it. */
import { broken, check } from "../../checks/check.js";
import { amount, between, choice, isRecord, magnitude, record } from "../../checks/fields.js";
import { Refusal } from "../../checks/refusal.js";
import { type Exponential, exponential } from "../../distributions/exponential.js";
import type { Law } from "../../distributions/index.js";
import type { Model } from "../../models/index.js";
import type { RenewalModel } from "../../models/renewal.js";
import { centredRanks } from "../../numerics/ranks.js";
import { sum } from "../../numerics/sum.js";
import { isoDay } from "../calendar.js";
import type { Claims, Skipped } from "../claims.js";
import { fitCaveats } from "./caveats.js";
import {
  type Candidate,
  DISTRIBUTION_NAMES,
  type DistributionName,
  marginalDistribution,
  type Recipe,
  upperParts,
} from "./claim-distribution.js";
import { type Dependent, type DependentFit, dependentModel } from "./dependent.js";
import { commonShocks } from "./lines.js";
import { type FittedDistribution, rankFamilies, simplestAdequate } from "./ranking.js";
import { sampleOf } from "./sample.js";
import { type RuleFinding, searchRules, type TimingRule } from "./search.js";
import { defaultTailStart, type FittedTail, fitTail, hasTail, MIN_EXCESSES } from "./tail.js";
import { SIGNIFICANCE_LEVEL, type Tests, testTiming } from "./timing.js";

const USUAL_LOADING = 0.2;

export interface FitOptions {
  /** The income in a year. */
  premium?: number;
  /** Sets the premium to (1 + loading) times the observed cost of a year's claims. 0.2 by default. */
  loading?: number;
  /** By default, the simplest law that fits, or else "spliced". */
  law?: DistributionName | "auto";
  /** Where the generalized Pareto tail starts. */
  tailFrom?: number;
  /** `auto`, the default, prefers a model in which claims depend on their waits only on evidence at the 5% level. */
  dependence?: "auto" | "independent" | TimingRule["kind"];
}

export interface Fit {
  /** The count and the sum of the claims used, and the ISO dates of the first and the last. */
  claims: number;
  total: number;
  first: string;
  last: string;
  skipped: Skipped[];
  window: Claims["window"];
  /** Claims and income in a year, and the premium's margin over the observed cost. */
  rate: number;
  premium: number;
  loading: number;
  /** The names of the lines of business. */
  lines: string[];
  /** The law of all claims taken together. */
  law: DistributionName;
  /** Ranked by AIC, best first. */
  laws: FittedDistribution[];
  /** Missing if there are too few claims. */
  tail?: FittedTail;
  tests: Tests;
  /** Strongest first. Each `pValue` allows for all the rules that were `tried`. */
  dependence: { preferred: "independent" | TimingRule["kind"]; tried: number; fits: DependentFit[] };
  assumptions: string[];
  warnings: string[];
  model: Model;
}

/** @internal */
export const fitFields = {
  premium: magnitude.optional(),
  loading: between(-0.99, 1000).optional(),
  law: choice(["auto", ...DISTRIBUTION_NAMES]).optional(),
  tailFrom: amount.optional(),
  dependence: choice(["auto", "independent", "threshold", "earthquake", "flood"]).optional(),
};
const optionsSchema = record(fitFields);

/** @internal What an assessment needs besides the fit. */
export interface Fitting {
  fit: Fit;
  /** The classical model with this claim law. */
  classical(claim: Law, rate?: number): RenewalModel;
  independent: Candidate;
  /** In the order of the fit's. */
  dependent: Dependent[];
  /** The one that the fit's model stands for. */
  chosen: Candidate;
}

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
  const loading = options.premium ? (options.premium * window.years) / total - 1 : (options.loading ?? USUAL_LOADING);
  const premium = options.premium ?? ((1 + loading) * total) / window.years;
  const classical = (claim: Law, pace = rate): RenewalModel & { wait: Exponential } => ({
    kind: "renewal",
    premium,
    wait: exponential({ rate: pace }),
    claim,
  });

  const setting = { reportingThreshold, tailFrom: options.tailFrom ?? defaultTailStart(sorted) };
  const sample = sampleOf(sorted, setting.tailFrom);
  const tail = hasTail(sample, setting.tailFrom) ? fitTail(sample, setting.tailFrom) : undefined;
  checkTail(options, tail, reportingThreshold);
  const laws = rankFamilies(sample, reportingThreshold);
  // Naming where the tail starts is asking for one.
  const asked =
    options.law && options.law !== "auto" ? options.law : options.tailFrom === undefined ? undefined : "spliced";
  const fallback = tail ? "spliced" : "empirical";
  const law = asked ?? simplestAdequate(laws)?.name ?? fallback;
  const recipe: Recipe = { ...setting, classes: [{ sample, name: law }] };
  const independent = { model: classical(marginalDistribution(recipe)), recipe };

  const ranks = centredRanks(amounts);
  const { findings, tried } = searchRules(claims, ranks);
  const dependent = findings.map((finding) => dependentModel(finding, independent.model, setting, { asked, fallback }));
  const place = preferredAmong(findings, options.dependence, claims.lines.length);
  const chosen = dependent[place] ?? independent;

  const found: Omit<Fit, "assumptions" | "warnings" | "model"> = {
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
    dependence: { preferred: findings[place]?.kind ?? "independent", tried, fits: dependent.map(({ fit }) => fit) },
  };
  const model = claims.lines.length > 1 ? commonShocks(claims, upperParts(recipe)[0], premium) : chosen.model;
  const fit = { ...found, ...fitCaveats(claims, found, options, sorted), model };
  return { fit, classical, independent, dependent, chosen };
}

function checkTail({ law, tailFrom }: FitOptions, tail: FittedTail | undefined, reportingThreshold: number): void {
  if (tailFrom !== undefined && tailFrom < reportingThreshold)
    throw broken("--tail-from", tailFrom, `at least the reporting threshold, ${reportingThreshold}`);
  if (tail || (law !== "spliced" && tailFrom === undefined)) return;
  throw new Refusal(
    `a generalized Pareto tail needs at least ${MIN_EXCESSES} claims above its start, of ${MIN_EXCESSES / 2} different amounts. Lower --tail-from, or choose another --law`,
  );
}

/** The place of the preferred finding, or -1 for independence. */
function preferredAmong(findings: RuleFinding[], asked: FitOptions["dependence"] = "auto", lines: number): number {
  if (asked === "independent" || (asked === "auto" && lines > 1)) return -1;
  if (asked === "auto") return findings.findIndex(({ pValue }) => pValue < SIGNIFICANCE_LEVEL);
  if (lines > 1)
    throw new Refusal(`the ${asked} model has one line of business. Give one --amount, or leave out --dependence`);
  const place = findings.findIndex(({ kind }) => kind === asked);
  if (place < 0)
    throw new Refusal(
      `there are too few claims, or too few different waits, for the ${asked} model. Leave out --dependence`,
    );
  return place;
}
