/** Shaded regions that go with a series. */
import type { Data } from "plotly.js-dist";
import type { Cell } from "./values.js";

/** The 97.5% quantile of the normal distribution: the half-width of a 95% interval, in standard errors. */
const NORMAL_QUANTILE = 1.96;

/** The region between a line and the x axis, wherever the line is negative. */
export function shadeBelowZero(line: { x: Cell[]; y: Cell[] }): Data {
  const across = line.x.map(Number);
  const up = line.y.map(Number);
  const corners = up.flatMap((height, i) => {
    const crossing = across[i] - (height * (across[i] - across[i - 1])) / (height - up[i - 1]);
    return [...(height * up[i - 1] < 0 ? [[crossing, 0]] : []), [across[i], Math.min(height, 0)]];
  });
  const [x, y] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const look = { line: { width: 1, color: "#888" }, fill: "tozeroy", fillcolor: "rgba(220, 30, 30, 0.4)" } as const;
  return { type: "scatter", mode: "lines", x, y, ...look, showlegend: false, hoverinfo: "skip" };
}

/** The pointwise 95% confidence band of a simulated curve. */
export function confidenceBand(across: Cell[], values: Cell[], standardErrors: number[], fillcolor: string): Data {
  const [upper, lower] = [NORMAL_QUANTILE, -NORMAL_QUANTILE].map((side) =>
    values.map((value, i) => Math.max(Number(value) + side * standardErrors[i], 0)),
  );
  const outline = { x: [...across, ...across.toReversed()], y: [...upper, ...lower.reverse()] };
  return {
    type: "scatter",
    mode: "none",
    ...outline,
    fill: "toself",
    fillcolor,
    opacity: 0.2,
    showlegend: false,
    hoverinfo: "skip",
  };
}
