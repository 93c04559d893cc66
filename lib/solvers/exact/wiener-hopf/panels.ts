/**
 * Integrals of a monotone function against Legendre's polynomials, on many intervals. The function is cut once into panels on which
 * it is smooth beside its own size. A fixed Gauss rule on each panel then serves every interval, with relative accuracy.
 */
import { ROUNDING, UNDERFLOW } from "../../../numerics/estimate.js";
import { countUpTo } from "../../../numerics/search.js";
import { basisAt, NORMS, seriesAt, seriesOf, sizeFrom, unitRule } from "./legendre.js";

/** A panel is smooth if the last two of this many terms are below this fraction of the function. */
const PANEL_TERMS = 14;
const PANEL_TOLERANCE = 1e-11;

/** The roundings in a point, each of which moves the function by its slope, and in a value that is a difference. */
const NOISE_ROUNDINGS = 256;

/** A panel is not halved below this fraction of its position or of the scale, nor at all once there are this many. */
const MIN_PANEL = 1e-13;
const MAX_PANELS = 20_000;

/** A panel is left out if it adds less than this fraction to the integral. */
const NEGLIGIBLE = 1e-19;

const basis = new Float64Array(NORMS.length);

export interface Monotone {
  at(x: number): number;
  /** It is constant outside these. */
  min: number;
  max: number;
  /** A typical value of x. */
  scale: number;
  /** If its values are differences, the size of what is subtracted. */
  cancelled: number;
}

export class Panels {
  /** The ends of the panels so far, and the function there. The first panel runs from 0 to `min`. */
  private readonly ends: number[];
  private readonly values: number[];

  constructor(private readonly f: Monotone) {
    this.ends = [f.min];
    this.values = [f.at(f.min)];
  }

  private addPanels(from: number, to: number): void {
    const { f, ends, values } = this;
    const width = to - from;
    const first = values[values.length - 1];
    const last = f.at(to);
    const series = seriesOf((t) => f.at(from + width * t), PANEL_TERMS);
    // A steep change may hide between an end and its nearest node.
    const missed = Math.abs(seriesAt(series, 0) - first) + Math.abs(seriesAt(series, 1) - last);
    const noise = NOISE_ROUNDINGS * (ROUNDING * (Math.abs(first - last) * (to / width) + f.cancelled) + UNDERFLOW);
    const isSmooth = sizeFrom(series, PANEL_TERMS - 2) + missed <= PANEL_TOLERANCE * Math.max(first, last) + noise;
    if (isSmooth || width < MIN_PANEL * Math.max(to, f.scale) || ends.length > MAX_PANELS) {
      ends.push(to);
      values.push(last);
      return;
    }
    this.addPanels(from, from + width / 2);
    this.addPanels(from + width / 2, to);
  }

  private reach(x: number): void {
    const { f, ends, values } = this;
    for (let last = ends[ends.length - 1]; last <= x; last = ends[ends.length - 1]) {
      if (last < f.max) this.addPanels(last, Math.min(Math.max(2 * last, f.scale), f.max));
      else {
        ends.push(Infinity);
        values.push(values[values.length - 1]);
      }
    }
  }

  /** Adds `sign` times the series of t ↦ f(start + width t). */
  addSeries(start: number, width: number, series: Float64Array, sign: number): void {
    const { f, ends, values } = this;
    const count = series.length;
    const { nodes, weights } = unitRule(count);
    this.reach(start + width);
    const first = countUpTo(ends, start);
    const last = countUpTo(ends, start + width);
    const place = (panel: number): number => (panel < first ? 0 : panel < last ? (ends[panel] - start) / width : 1);
    const before = (panel: number): number => values[Math.max(panel - 1, 0)];
    // The panels with the largest values come first.
    const isRising = values[last] > before(first);
    let integral = 0;
    for (let i = 0; i <= last - first; i++) {
      const panel = isRising ? last - i : first + i;
      if (Math.max(before(panel), values[panel]) <= NEGLIGIBLE * integral) return;
      const from = Math.min(place(panel - 1), 1);
      const length = Math.min(place(panel), 1) - from;
      for (let q = 0; q < count; q++) {
        const t = from + length * nodes[q];
        const weight = length * weights[q] * f.at(start + width * t);
        basisAt(t, count, basis);
        for (let k = 0; k < count; k++) series[k] += sign * weight * basis[k];
        integral += weight;
      }
    }
  }
}
