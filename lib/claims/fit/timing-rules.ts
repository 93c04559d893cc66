/**
 * The three ways in which a claim's size may depend on the inter-claim times (waits) before it. Each rule calls a wait
 * long if it reaches a threshold, and marks some claims by the waits before them. The marked claims and the others then
 * get a distribution each. Whatever differs between the rules is in this file.
 */
import type { Exponential } from "../../distributions/exponential.js";
import type { Law } from "../../distributions/index.js";
import { type Gauge, levelAfter } from "../../models/forms/gauge.js";
import type { Model } from "../../models/index.js";
import { range } from "../../numerics/range.js";

export const TIMING_RULE_NAMES = ["threshold", "earthquake", "flood"] as const;

/** A rule has the name of the model that it gives. */
export type TimingRuleName = (typeof TIMING_RULE_NAMES)[number];

export interface TimingRule {
  name: TimingRuleName;
  /** In milliseconds. */
  threshold: number;
  /** How many waits in a row mark a claim. */
  run: number;
}

/** What a model is built from. Times are in years. */
interface ModelParts {
  premium: number;
  wait: Exponential;
  threshold: number;
  run: number;
  ordinary: Law;
  severe: Law;
}

interface TimingRuleTraits {
  /** The runs that the search tries. */
  runs: number[];
  /** The search tries thresholds at the quantiles of the waits that are this far apart. */
  quantileStep: number;
  /** The waits that count towards a run. */
  filledBy: Gauge["filledBy"];
  /** Where the waits that mark a claim lie relative to the threshold, as the report words it. */
  side: "over" | "under";
  /** The long-run share of marked claims, if the waits are independent and each is long with probability `long`. */
  markedShare(long: number, run: number): number;
  model(parts: ModelParts): Model;
}

/** A longer run marks too few claims to test, and each further rule that is tried weakens the test of the others. */
const MAX_RUN = 5;

/** The threshold rule has only one run to try, so it can afford twice as many thresholds as the others. */
const FINE_STEP = 0.05;
const COARSE_STEP = 0.1;

/** Within a streak of long waits, every `run`-th one marks its claim. This sums over the streak's length. */
const shareAfterLongRuns = (long: number, run: number): number => (long ** run * (1 - long)) / (1 - long ** run);

export const TIMING_RULES: Record<TimingRuleName, TimingRuleTraits> = {
  threshold: {
    runs: [1],
    quantileStep: FINE_STEP,
    filledBy: "long",
    side: "over",
    markedShare: shareAfterLongRuns,
    model: ({ premium, wait, threshold, ordinary, severe }) => ({
      kind: "threshold",
      premium,
      wait,
      thresholds: [threshold],
      claims: [ordinary, severe],
    }),
  },
  earthquake: {
    // With a run of 1 it would be the threshold rule again.
    runs: range(2, MAX_RUN),
    quantileStep: COARSE_STEP,
    filledBy: "long",
    side: "over",
    markedShare: shareAfterLongRuns,
    model: (parts) => ({ kind: "earthquake", ...parts }),
  },
  flood: {
    runs: range(1, MAX_RUN),
    quantileStep: COARSE_STEP,
    filledBy: "short",
    side: "under",
    // A claim is marked if it follows one long wait and then exactly `run` short ones.
    markedShare: (long, run) => long * (1 - long) ** run,
    model: (parts) => ({ kind: "flood", ...parts }),
  },
};

/** Sets `marks[i]` to 1 if the rule marks the claim that ends `waits[i]`, and to 0 if not. */
export function markClaims({ name, threshold, run }: TimingRule, waits: Float64Array, marks: Uint8Array): void {
  const gauge = { filledBy: TIMING_RULES[name].filledBy, threshold, run };
  let level = 0;
  for (let i = 0; i < waits.length; i++) {
    level = levelAfter(gauge, level, waits[i] >= threshold);
    marks[i] = Number(level === run);
  }
}
