/** What a fit assumed, and what a reader should know before relying on it, in plain words. */
import { countUpTo } from "../../numerics/search.js";
import type { Claims } from "../claims.js";
import { mayBeClaim } from "../skipped.js";
import { counted, DISTRIBUTION_TITLES, days, inWords, percent, pValueText } from "../words.js";
import { BINS, MAX_DISTINCT } from "./sample.js";
import { MIN_SHAPE } from "./tail.js";
import { SIGNIFICANCE_LEVEL } from "./timing.js";
import type { Fit, FitEstimates, FitOptions } from "./types.js";

/** With fewer claims than this, the largest tenth of them is too few to fit a tail to. */
const FEW_CLAIMS = 100;

/** A gap in the record is only reported below this p-value, since claims that merely cluster also leave long gaps. */
const GAP_SIGNIFICANCE_LEVEL = 0.001;

/** The signs that smaller claims were not recorded. */
const TRUNCATION = {
  /** Fewer claims do not show the shape of the density near its lower end. */
  minClaims: 50,
  /** The smallest claim is above this fraction of the median, so the amounts stop well short of 0. */
  minOverMedian: 0.25,
  /** The range from the smallest claim to the median is cut into this many bins. */
  bins: 10,
  /** The lowest bin holds more than one claim in this many, which is what a flat density would put there. */
  claimsPerLowest: 20,
};

/** A generalized Pareto distribution has no finite variance from this shape on, and no finite mean from twice it. */
const INFINITE_VARIANCE_SHAPE = 0.5;

/** A shape this close to its lower limit has run into it. */
const AT_MIN_SHAPE_DISTANCE = 0.01;

/** One claim with more than this share of the total may be a typing error, or a total that was read as a claim. */
const DOMINANT_SHARE = 0.25;

/** Among fewer claims than this, one often has that share by luck. */
const MIN_CLAIMS_FOR_DOMINANT = 20;

/** In a large file even a slight season is significant. This statistic means a rate that swings by about ±20%. */
const MIN_SEASON_STRENGTH = 0.1;

export const LINES_SIMPLIFIED =
  "The lines are one company, so one line's surplus covers another's deficit, and the premium is split by observed cost. In the model an event is shared equally among some of the lines that it hit, picked so that each line bears its true part on average. That keeps the total as it is, but makes each line alone look more erratic. Events arrive independently of their size.";

/** `sorted` are the amounts in increasing order. */
export function fitCaveats(
  claims: Claims,
  fit: FitEstimates,
  options: FitOptions,
  sorted: Float64Array,
): Pick<Fit, "assumptions" | "warnings"> {
  const said = (lines: (string | false | undefined)[]): string[] => lines.filter((line) => typeof line === "string");
  return {
    assumptions: said([...claims.assumptions, ...defaults(fit, options, sorted)]),
    warnings: said([...claims.warnings, ...onRecord(claims, fit, sorted), ...onAmounts(fit, sorted), ...onTiming(fit)]),
  };
}

type Remarks = (string | false | undefined)[];

function defaults({ loading, law, tail, lines }: FitEstimates, options: FitOptions, sorted: Float64Array): Remarks {
  const isAuto = (option?: string): boolean => option === undefined || option === "auto";
  const why =
    law === "spliced" || law === "empirical"
      ? "no parametric family fits all the claims"
      : "it is the simplest of the best by AIC, and fits";
  return [
    (options.premium ?? options.loading) === undefined &&
      `The premium is ${percent(loading)} above the observed cost of the claims (--premium or --loading).`,
    isAuto(options.law) &&
      options.tailFrom === undefined &&
      `The severity distribution is ${DISTRIBUTION_TITLES[law]}, since ${why} (--law).`,
    tail &&
      options.tailFrom === undefined &&
      `The generalized Pareto tail starts at ${inWords(tail.law.min)}, which ${counted(tail.excesses, "claim")} exceed (--tail-from).`,
    isAuto(options.dependence) &&
      lines.length === 1 &&
      `Claims depend on the inter-claim times (waits) before them only if a test at the ${percent(SIGNIFICANCE_LEVEL)} level says so (--dependence).`,
    sorted.length > MAX_DISTINCT &&
      `Of more than ${inWords(MAX_DISTINCT)} different amounts, close ones are merged at their mean. None moves by more than ${percent((sorted[sorted.length - 1] / sorted[0]) ** (1 / BINS) - 1, 1)}.`,
    lines.length > 1 && LINES_SIMPLIFIED,
  ];
}

function onRecord(
  { reportingThreshold }: Claims,
  { claims, skipped, tests }: FitEstimates,
  sorted: Float64Array,
): Remarks {
  const lost = skipped.filter(mayBeClaim).length;
  // Amounts that can be as small as 0 thin out towards the smallest claim. Left-truncated ones are densest there.
  const min = sorted[0];
  const median = sorted[claims >> 1];
  const looksTruncated =
    !reportingThreshold &&
    claims >= TRUNCATION.minClaims &&
    min > median * TRUNCATION.minOverMedian &&
    countUpTo(sorted, min + (median - min) / TRUNCATION.bins) > claims / TRUNCATION.claimsPerLowest;
  return [
    claims < FEW_CLAIMS &&
      `There are only ${claims} claims, too few to say much about rare large ones. Take every figure as rough.`,
    lost > 0 &&
      `${counted(lost, "row")} had no usable date or amount. Any real claims among them are missing from the fit.`,
    tests.silence.pValue < GAP_SIGNIFICANCE_LEVEL &&
      `There is no claim from ${tests.silence.from} to ${tests.silence.to}, which is very unlikely at a steady rate. If the record does not cover that time, the claim rate is too low: give --from and --to.`,
    looksTruncated &&
      min < median &&
      `The claims crowd just above ${inWords(min)}, as if smaller ones were not recorded. If so, give --reporting-threshold. The figures cover recorded claims only.`,
  ];
}

function onAmounts({ law, laws, tail, total, loading }: FitEstimates, sorted: Float64Array): Remarks {
  const largest = sorted[sorted.length - 1];
  const doubt = laws.find(({ name }) => name === law)?.doubt;
  const shape = tail?.law.shape ?? 0;
  const described = tail && `shape ${shape.toFixed(2)} ± ${tail.standardError.toFixed(2)}`;
  return [
    law === "empirical" &&
      `The empirical distribution allows no claim above the largest so far, ${inWords(largest)}, so it tends to understate the capital.`,
    doubt && `The ${DISTRIBUTION_TITLES[law]} distribution was asked for, but ${doubt}.`,
    shape >= INFINITE_VARIANCE_SHAPE &&
      `The tail is very heavy (${described}): it has no finite ${shape >= 1 ? "mean" : "variance"}. The capital rests on claims larger than any seen, and no policy limit or reinsurance caps them here.`,
    law === "spliced" &&
      shape <= MIN_SHAPE + AT_MIN_SHAPE_DISTANCE &&
      "The largest claims stop abruptly, as at a policy limit, and the fitted tail follows that only roughly.",
    sorted.length >= MIN_CLAIMS_FOR_DOMINANT &&
      largest > total * DOMINANT_SHARE &&
      `The largest claim, ${inWords(largest)}, is ${percent(largest / total, 2)} of the total. Check that it is right.`,
    loading <= 0 && "The premium does not cover the observed cost of the claims, so ultimate ruin is certain.",
  ];
}

function onTiming({ tests: { rateTrend, amountTrend, dispersion, season }, dependence }: FitEstimates): Remarks {
  const [best] = dependence.fits;
  const used = dependence.fits.find(({ kind }) => kind === dependence.preferred);
  return [
    rateTrend.pValue < SIGNIFICANCE_LEVEL &&
      `Claims have come ${rateTrend.statistic > 0 ? "more" : "less"} often over time (${pValueText(rateTrend.pValue)}). The model uses the average rate, which may be too ${rateTrend.statistic > 0 ? "low" : "high"} for the coming years. --from picks a recent window.`,
    amountTrend.pValue < SIGNIFICANCE_LEVEL &&
      `Amounts have ${amountTrend.statistic > 0 ? "risen" : "fallen"} over time (${pValueText(amountTrend.pValue)}). They are used as they stand, so bring them to today's money and exposure first.`,
    dispersion.pValue < SIGNIFICANCE_LEVEL &&
      `The number of claims varies ${inWords(dispersion.statistic, 2)} times as much between periods as the model allows (${pValueText(dispersion.pValue)}), so bad years are likelier than it says.`,
    season &&
      season.pValue < SIGNIFICANCE_LEVEL &&
      season.statistic > MIN_SEASON_STRENGTH &&
      `Claims bunch in one season (${pValueText(season.pValue)}), but the model spreads them evenly over the year.`,
    used &&
      used.modelThreshold !== used.threshold &&
      `The waits are not those of a Poisson process. To keep the observed share of long waits, the model's threshold is ${days(used.modelThreshold)}, where the claims show ${days(used.threshold)}.`,
    !used &&
      best?.pValue < SIGNIFICANCE_LEVEL &&
      `Claims depend on the waits before them (${best.kind} model, ${pValueText(best.pValue)}), but the model that is used leaves this out.`,
    used &&
      used.pValue >= SIGNIFICANCE_LEVEL &&
      `The ${used.kind} model was asked for, but the claims give no evidence for it (${pValueText(used.pValue)}).`,
  ];
}
