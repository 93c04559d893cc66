/** Keeps the claims that lie in the observation window and reach the reporting threshold, and puts them in order. */
import { Refusal } from "../../checks/refusal.js";
import { DAY, isoDay, yearsBetween } from "../calendar.js";
import type { Claims } from "../claims.js";
import { skippedRow } from "../skipped.js";
import { withoutRoundingNoise } from "../words.js";
import type { Entries } from "./gather.js";
import type { ReadOptions } from "./options.js";

type Observed = Omit<Claims, "source" | "columns" | "assumptions">;

export function observe(
  entries: Entries,
  { from, to, reportingThreshold = 0 }: ReadOptions,
  assume: (assumption: string) => void,
): Observed {
  const { times, amounts, lineNumbers } = entries;
  let start = from ? Date.parse(from) : -Infinity;
  let end = to ? Date.parse(to.length === 4 ? `${to}-12-31` : to) + DAY : Infinity;
  if (start >= end) throw new Refusal(`--from is ${from}, but must not be after --to, which is ${to}`);
  const skipped = [...entries.skipped];
  const kept = entries.kept.filter((i) => {
    const isOutside = times[i] < start || times[i] >= end;
    if (!isOutside && amounts[i] >= reportingThreshold) return true;
    skipped.push(skippedRow(lineNumbers[i], isOutside ? "outside-window" : "below-threshold"));
    return false;
  });
  skipped.sort((a, b) => a.line - b.line);
  if (kept.length === 0) {
    const example =
      skipped.length > 0 ? `: every row is left out, such as line ${skipped[0].line} (${skipped[0].reason})` : "";
    throw new Refusal(`it holds no claims${example}`);
  }
  // A file that lists the newest claim first is reversed before the sort, so that claims of one day end up oldest
  // first.
  if (times[kept[0]] > times[kept[kept.length - 1]]) kept.reverse();
  kept.sort((a, b) => times[a] - times[b]);

  const [firstYear, lastYear] = [kept[0], kept[kept.length - 1]].map((i) => new Date(times[i]).getUTCFullYear());
  if (!from) start = Date.UTC(firstYear, 0);
  if (!to) end = Date.UTC(lastYear + 1, 0);
  const window = { from: isoDay(start), to: isoDay(end - DAY), years: withoutRoundingNoise(yearsBetween(start, end)) };
  if (!from || !to)
    assume(
      `Claims were observed from ${window.from} to ${window.to}, ${from || to ? "the edge of a calendar year" : "in whole calendar years"} (--from, --to).`,
    );
  if (!reportingThreshold) assume("Losses of every size were recorded (--reporting-threshold).");
  const inOrder = (values: Float64Array): Float64Array => {
    const ordered = new Float64Array(kept.length);
    for (let k = 0; k < kept.length; k++) ordered[k] = values[kept[k]] || 0;
    return ordered;
  };
  const lines = entries.lines.map(inOrder);
  return {
    times: inOrder(times),
    amounts: inOrder(amounts),
    lines,
    window,
    reportingThreshold,
    skipped,
    warnings: entries.warnings,
  };
}
