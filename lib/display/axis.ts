/** An axis of a figure, and its Plotly layout. */
import type { LayoutAxis } from "plotly.js-dist";
import { escapePlotly, MAX_PLAIN, MIN_PLAIN } from "./text.js";
import type { Cell } from "./values.js";

/** One axis of a figure. */
export interface Axis {
  /** The title written along the axis, as plain text. */
  label: string;
  /** Whether the scale is logarithmic. False by default. */
  log?: boolean;
  /** The two ends of the axis, in the data's own units even on a logarithmic scale. By default it fits the data. */
  range?: readonly [number, number];
}

/** A logarithmic axis is labelled without exponents if it stays below this, so that no label has over six digits. */
const MAX_PLAIN_TICK = 1e6;

/** How the ticks of a logarithmic axis depend on the ratio of its ends. */
const LOG_SPAN = {
  /** A narrower axis might hold only one of the ticks 1, 2 and 5, so Plotly chooses. */
  minForOneTwoFive: 8,
  /** Up to here there is room for labels at 1, 2 and 5 in each decade. */
  maxForOneTwoFive: 3000,
  /** The same for labels with exponents, which are wider. */
  maxForOneTwoFiveWithExponents: 100,
  /** Up to here there is room for a label at each power of ten. On a wider axis, Plotly chooses. */
  maxForEachDecade: 1e8,
};

/** From here on, a linear axis most likely shows money, which reads better as 20k or 3B than as 0.2×10⁵. */
const MIN_ABBREVIATED = 5000;

/** Left to itself, Plotly labels every digit of a short logarithmic axis, and writes 20 as 2×10. */
function logTicks(values: readonly Cell[]): Partial<LayoutAxis> {
  let low = Infinity;
  let high = 0;
  for (const value of values.map(Number))
    if (value > 0 && value < Infinity) {
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
  const isPlain = low >= MIN_PLAIN && high < MAX_PLAIN_TICK;
  const maxForOneTwoFive = isPlain ? LOG_SPAN.maxForOneTwoFive : LOG_SPAN.maxForOneTwoFiveWithExponents;
  return {
    ...(high > LOG_SPAN.minForOneTwoFive * low && high < maxForOneTwoFive * low && { dtick: "D2" }),
    ...(high >= maxForOneTwoFive * low && high < LOG_SPAN.maxForEachDecade * low && { dtick: 1 }),
    ...(isPlain && { exponentformat: "none" }),
  };
}

function isAbbreviated(values: readonly Cell[]): boolean {
  const max = values.reduce<number>((top, value) => Math.max(top, Math.abs(Number(value)) || 0), 0);
  return max >= MIN_ABBREVIATED && max < MAX_PLAIN;
}

/** @internal `values` are those that are drawn along the axis. */
export function axisLayout({ label, log, range }: Axis, values: Cell[]): Partial<LayoutAxis> {
  return {
    title: { text: escapePlotly(label), standoff: 12 },
    ...(range && { range: log ? [Math.log10(range[0]), Math.log10(range[1])] : [...range] }),
    exponentformat: "power",
    ...(!log && isAbbreviated(range ?? values) && { exponentformat: "B" }),
    ...(log && { type: "log", minorloglabels: "complete", ...logTicks(range ?? values) }),
    hoverformat: ".6~g",
    automargin: true,
    zeroline: false,
    showline: true,
    linecolor: "#888",
    gridcolor: "#eaeaea",
    ticks: "outside",
    tickcolor: "#888",
  };
}
