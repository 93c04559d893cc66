/** An assessment in words, as Markdown. What came from the file is escaped, so that it stays text. */

import { escapeMarkdown } from "../../display/text.js";
import type { Answer } from "../../quantities/answer.js";
import type { Assessment } from "../assess/types.js";
import type { Fit } from "../fit/types.js";
import { counted, DISTRIBUTION_TITLES, inWords, percent } from "../words.js";

/** A flag is set as code, so that it is not broken across lines. */
export const bullets = (lines: string[]): string =>
  lines.map((line) => `- ${escapeMarkdown(line).replace(/(?<=[ (])--[a-z][a-z-]*/g, "`$&`")}`).join("\n");

/** Rounding to two digits can lower an error by up to 5%. It is first raised by as much, so that it stays cautious. */
const ROUNDING_MARGIN = 1.05;

function howFound(
  { method, error, standardError, upperBound }: Answer,
  format: (value: number, digits: number) => string,
): string {
  const bound = upperBound ? `, and at most ${format(upperBound, 2)}` : "";
  if (method === "simulation") return `simulated, with a standard error of ${format(standardError ?? 0, 2)}${bound}`;
  return error
    ? `computed numerically, with ${format(ROUNDING_MARGIN * error, 2)} as a cautious estimate of the largest absolute error`
    : "exact";
}

/** The answer: the capital, how uncertain it is, and what it rests on. */
export function headline({ fit, capital, interval, held, byLaw, horizon, probability, warnings }: Assessment): string {
  const span = horizon === 1 ? "1 year" : `${inWords(horizon)} years`;
  const credible = byLaw.filter(
    ({ law }) => law === fit.law || !fit.laws.some(({ name, doubt }) => name === law && doubt),
  );
  const others = credible.flatMap(({ capital: other }) => ("value" in other ? other.value : []));
  const lines = [
    "refused" in interval
      ? `**Estimation error** could not be measured: ${escapeMarkdown(interval.refused)}.`
      : `**Estimation error:** the ${percent(interval.coverage)} bootstrap interval is ${inWords(interval.low, 2)} to ${inWords(interval.high, 2)}.`,
    others.length > 1 &&
      `**Choice of severity distribution:** those compared below give ${inWords(Math.min(...others), 2)} to ${inWords(Math.max(...others), 2)}${credible.length < byLaw.length ? ", leaving out those that fit poorly" : ""}.`,
    held &&
      `**With the reserve of ${inWords(held.reserve, 10)},** the probability of ruin is ${percent(held.ruin.value, 4)} (${howFound(held.ruin, percent)}).`,
    `**Premium:** ${inWords(fit.premium)} a year, which is ${percent(Math.abs(fit.loading))} ${fit.loading < 0 ? "below" : "above"} the observed cost of the claims.`,
    `**Basis:** ${counted(fit.claims, "claim")} from ${fit.first} to ${fit.last}${fit.skipped.length > 0 ? `, with ${counted(fit.skipped.length, "row")} left out` : ""}. ${modelInWords(fit)}`,
    warnings.length > 0 &&
      `**Before relying on it,** read the ${warnings.length > 1 ? `${warnings.length} ` : ""}[caveat${warnings.length > 1 ? "s" : ""}](#caveats).`,
  ];
  return [
    `## Capital needed: ${inWords(capital.value)}`,
    `With this initial capital, the probability of ruin within ${span} is ${capital.value > 0 ? "" : "less than "}${percent(probability)}. The capital is in the file's units of money. For the fitted model it is ${howFound(capital, inWords)}.`,
    lines.flatMap((line) => (line ? `- ${line}` : [])).join("\n"),
  ].join("\n\n");
}

export function modelInWords({ law, dependence: { preferred, fits }, lines }: Fit): string {
  const used = fits.find(({ kind }) => kind === preferred);
  if (!used)
    return `The severity distribution is ${DISTRIBUTION_TITLES[law]}, and claims are independent of the inter-claim times${lines.length > 1 ? `, in ${lines.length} lines` : ""}.`;
  const titles = [...new Set(used.classes.map((each) => DISTRIBUTION_TITLES[each.law]))].join(" and ");
  return `Claims depend on the inter-claim times as in the ${used.kind} model, and the distributions of its two classes are ${titles}.`;
}
