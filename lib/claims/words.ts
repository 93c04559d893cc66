/** Numbers and names as a report's sentences give them. */
import { DAY, YEAR } from "./calendar.js";
import type { DistributionName } from "./fit/claim-distribution.js";

/** To `digits` significant digits, with thousands parted. From a million on it is in words. */
export function inWords(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(digits - 1);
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
  return pValue < 0.001 ? "p < 0.001" : `p = ${inWords(pValue, 2)}`;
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
