/** Numbers and names as a report's sentences give them. */
import { MAX_PLAIN, MIN_PLAIN } from "../display/text.js";
import { DAY, YEAR } from "./calendar.js";
import type { DistributionName } from "./fit/claim-distribution.js";

/** A few operations on doubles leave this many digits right, so rounding to them turns 0.30000000000000004 into 0.3. */
const RELIABLE_DIGITS = 12;

/** A smaller p-value is given only as "p < 0.001", since the tests' approximations do not reach further. */
const MIN_P_VALUE_SHOWN = 0.001;

export function withoutRoundingNoise(value: number): number {
  return Number(value.toPrecision(RELIABLE_DIGITS));
}

/** To `digits` significant digits, with thousands separators. From a million on it reads like "1.5 million". */
export function inWords(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < MIN_PLAIN || size >= MAX_PLAIN)) return value.toExponential(digits - 1);
  const compact = size >= 1e6 ? ({ notation: "compact", compactDisplay: "long" } as const) : {};
  return value.toLocaleString("en", { maximumSignificantDigits: digits, ...compact });
}

export function percent(fraction: number, digits = 3): string {
  return `${inWords(100 * fraction, digits)}%`;
}

export function counted(count: number, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}

export function days(years: number): string {
  return `${inWords((years * YEAR) / DAY, 3)} days`;
}

export function pValueText(pValue: number): string {
  return pValue < MIN_P_VALUE_SHOWN ? `p < ${MIN_P_VALUE_SHOWN}` : `p = ${inWords(pValue, 2)}`;
}

export const DISTRIBUTION_TITLES: Record<DistributionName, string> = {
  spliced: "empirical with a generalized Pareto tail",
  empirical: "empirical",
  exponential: "exponential",
  gamma: "gamma",
  weibull: "Weibull",
  lognormal: "lognormal",
  pareto: "Pareto",
  lomax: "Lomax",
  burr: "Burr",
};
