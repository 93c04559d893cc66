/** What a fit assumed, and what a reader should know before relying on it, in plain words. */
import { countUpTo } from "../../numerics/search.js";
import type { Claims } from "../claims.js";
import { mayBeClaim } from "../skipped.js";
import { counted, DISTRIBUTION_TITLES, days, inWords, percent, pValueText } from "../words.js";
import type { Fit, FitOptions } from "./index.js";
import { BINS, MAX_DISTINCT } from "./sample.js";
import { SHAPE_LIMITS } from "./tail.js";
import { SIGNIFICANCE_LEVEL } from "./timing.js";

type FitEstimates = Omit<Fit, "assumptions" | "warnings" | "model">;

const FEW_CLAIMS = 100;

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
      ? "no law with a formula fits all the claims"
      : "it is the simplest of the best by AIC, and fits";
  return [
    (options.premium ?? options.loading) === undefined &&
      `The premium is ${percent(loading)} above the observed cost of the claims (--premium or --loading).`,
    isAuto(options.law) &&
      options.tailFrom === undefined &&
      `The claim law is ${DISTRIBUTION_TITLES[law]}, since ${why} (--law).`,
    tail &&
      options.tailFrom === undefined &&
      `The generalized Pareto tail starts at ${inWords(tail.law.min)}, which ${counted(tail.excesses, "claim")} pass (--tail-from).`,
    isAuto(options.dependence) &&
      lines.length === 1 &&
      `Claims depend on the waits before them only if a test at the ${percent(SIGNIFICANCE_LEVEL)} level says so (--dependence).`,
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
  // A law that starts from 0 thins out towards its smallest claims. A cut-off one is at its densest there.
  const min = sorted[0];
  const median = sorted[claims >> 1];
  const isCutOff =
    !reportingThreshold &&
    claims >= 50 &&
    min > median / 4 &&
    countUpTo(sorted, min + (median - min) / 10) > claims / 20;
  return [
    claims < FEW_CLAIMS &&
      `There are only ${claims} claims, too few to say much about rare large ones. Take every figure as rough.`,
    lost > 0 &&
      `${counted(lost, "row")} had no usable date or amount. Any real claims among them are missing from the fit.`,
    tests.silence.pValue < 0.001 &&
      `There is no claim from ${tests.silence.from} to ${tests.silence.to}, which is hardly chance. If the record does not cover that time, the claim rate is too low: give --from and --to.`,
    isCutOff &&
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
      `The empirical law allows no claim above the largest so far, ${inWords(largest)}, so it tends to understate the capital.`,
    doubt && `The ${DISTRIBUTION_TITLES[law]} law was asked for, but ${doubt}.`,
    shape >= 0.5 &&
      `The tail is very heavy (${described}): it has no finite ${shape >= 1 ? "mean" : "variance"}. The capital rests on claims larger than any seen, and no policy limit or reinsurance caps them here.`,
    law === "spliced" &&
      shape <= SHAPE_LIMITS[0] + 0.01 &&
      "The largest claims stop abruptly, as at a policy limit, and the fitted tail follows that only roughly.",
    sorted.length >= 20 &&
      largest > total / 4 &&
      `The largest claim, ${inWords(largest)}, is ${percent(largest / total, 2)} of the total. Check that it is right.`,
    loading <= 0 && "The premium does not cover the observed cost of the claims, so in the long run ruin is certain.",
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
      season.statistic > 0.1 &&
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
