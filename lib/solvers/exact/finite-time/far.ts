/**
 * ψ at a reserve that is far above the whole premium, where one grid for both money and time would be too long.
 *
 * Far from 0, ψ is smooth, and a coarse grid of amounts serves. What happens near 0 bears on it only through the part of G that
 * the premium shifts below 0. So a fine march for a reserve of 0 gives the moments of that outflow, and the equations of march.ts
 * are then solved for the generating function of ψ on the coarse grid, where a convolution is a product:
 *
 *   Ψ(t) = Σ E[e^(-DcA) Γ(t - A)] - outflow,   Γ = S + (1 + D S) Ψ'.
 *
 * S generates the claims' survival function, and D stands for ln z, as a central difference of the sixth order. The coarse grid
 * has a few hundred nodes whatever the reserve, so the cost is about that of a reserve of 0.
 */
import { kinksOf } from "../../../distributions/cells.js";
import type { Distribution } from "../../../distributions/distribution.js";
import { typicalClaim } from "../../../models/forms/process.js";
import type { SemiMarkov } from "../../../models/forms/semi-markov.js";
import { complex, entry, exp, minus, plus, scale, store } from "../../../numerics/complex.js";
import { addProduct, product, type Spectrum } from "../../../numerics/convolution.js";
import { onCircle } from "../../../numerics/fourier.js";
import { integrateMany } from "../../../numerics/quadrature.js";
import { partition } from "../../../numerics/range.js";
import { countUpTo } from "../../../numerics/search.js";
import { unitSpectrum } from "../../../numerics/spectral-matrix.js";
import { type Circle, circleFor, nodesFrom } from "../compound-poisson/circle.js";
import { type Nodes, PADDING } from "../compound-poisson/nodes.js";
import { claimCells } from "./claim-lattice.js";
import type { Layout } from "./layout.js";
import { inheritedError, tiltOn } from "./near.js";
import { MOMENTS, type Outflow } from "./outflow.js";
import { addTerms, lagrangeWeights, PastRows, type ShiftedRow } from "./past-sums.js";
import { ownWeight, responsesOf } from "./responses.js";
import { timesOf } from "./wait-lattice.js";

/** The central difference of the sixth order: the weights of the nodes at distances 1, 2 and 3. */
const DIFFERENCE = [3 / 4, -3 / 20, 1 / 60];

/** Lagrange's formula spreads a cell over the nodes from this many below it. */
const NODES_BEFORE = 2;

/** The differences carry the cap on the claims this many cells down, beyond twice the premium, before it is lost in rounding. */
const CAP_MARGIN = 24;

/**
 * A reserve is far if it is this many times the whole premium, and the premium is small beside the scale on which ψ falls. That is
 * so if it lowers the claims' tail at the reserve by less than a factor of e, or if it is a small fraction of a typical claim.
 */
const FAR = { premiums: 16, tailRatio: 1 / Math.E, claimFraction: 1 / 64 };

/** The grid is accurate only for reserves of at least this many cells. */
const MIN_CELLS = 16;

/** The circle is this many times as large as the nodes need, so that its damping magnifies rounding less. */
const ROOM = 2;

/** The relative tolerance for the survival function over a cell. */
const TOLERANCE = 1e-10;

/** In the first cell the survival function may fall over many scales, so its integral has these breaks. */
const SCALES = Array.from({ length: 60 }, (_, k) => 8 ** -k);

/** The roundings in a value on the circle, for each expected claim. */
const ROUNDINGS_PER_CLAIM = 64;

export function heaviestTail({ classes }: SemiMarkov, amount: number): number {
  return Math.max(...classes.map(({ claim }) => claim.survival(amount)));
}

export function isFar(form: SemiMarkov, { earned }: Layout, reserve: number): boolean {
  const isGentle =
    heaviestTail(form, reserve + earned) > FAR.tailRatio * heaviestTail(form, reserve) ||
    earned < FAR.claimFraction * typicalClaim(form.classes);
  return reserve >= FAR.premiums * earned && isGentle;
}

/** The coarse grid has `cells` cells up to `top`. */
export function farGrid(
  form: SemiMarkov,
  layout: Layout,
  { network, byState }: Outflow,
  top: number,
  cells: number,
): Nodes {
  const { branches, stateCount, grid } = network;
  const step = top / cells;
  const count = cells + PADDING;
  const reach = count + CAP_MARGIN + Math.ceil((2 * layout.earned) / step);
  const coarse = form.classes.map(({ claim }) => claimCells(claim, step, reach));
  const { tilt, factor } = tiltOn(network, coarse, cells);
  const circle = circleFor(ROOM * reach, tilt);
  const length = circle.size + 2;
  const spectrum = (): Spectrum => new Float64Array(length);
  const plain = (row: Spectrum, weight: number): ShiftedRow => ({ row, length, shift: 0, weight });

  const derivative = derivativeOn(circle);
  const powers = [unitSpectrum(length)];
  for (let q = 1; q < MOMENTS; q++) powers.push(product(powers[q - 1], derivative).map((term) => term / q));
  const survivals = form.classes.map(({ claim }) => survivalOn(circle, claim, step, reach));
  const claims = survivals.map((survival) => addProduct(powers[0].slice(), derivative, survival));
  const responses = [0, 1].map((now) => responsesOf(network, now, claims, length));
  const toCells = powers.map((_, q) => (layout.earned / step) ** (q + 1));

  // The rows are stored as seen from the line u + ct = constant, so that they need no shift.
  const shiftBy = (amount: number): Spectrum => {
    const values = spectrum();
    for (let k = 0; k < length / 2; k++) store(values, k, exp(scale(entry(derivative, k), amount / step)));
    return values;
  };
  const frames = new Map(
    branches.map(({ premium }) => {
      const moves = [shiftBy(premium * grid.step), shiftBy(-premium * grid.step)];
      return [premium, { moves, toLine: unitSpectrum(length), fromLine: unitSpectrum(length) }];
    }),
  );
  const moveFrames = (steps: number): void => {
    for (const [premium, { moves, toLine, fromLine }] of frames) {
      const [forward, back] = steps === 1 ? moves : [1, -1].map((sign) => shiftBy(sign * steps * premium * grid.step));
      product(toLine, forward, toLine);
      product(fromLine, back, fromLine);
    }
  };
  const lines = branches.map((branch) => ({
    history: new PastRows(branch, () => length, 0, 0),
    frame: frames.get(branch.premium) as { toLine: Spectrum; fromLine: Spectrum },
    source: spectrum(),
  }));
  for (const [i, { steps }] of branches.entries())
    for (const { share, claimClass } of steps)
      if (claimClass !== undefined) addTerms(lines[i].source, length, [plain(survivals[claimClass], share)]);

  const known = Array.from({ length: stateCount }, spectrum);
  const past = spectrum();
  const values = spectrum();
  const times = timesOf(grid);
  for (const [turn, now] of times.entries()) {
    moveFrames(now - (times[turn - 1] ?? 0));
    const reading = grid.readings.get(now) ?? 0;
    for (const [state, row] of known.entries())
      addTerms(
        row.fill(0),
        length,
        powers.map((power, q) => plain(power, -toCells[q] * byState[state][now * MOMENTS + q])),
      );
    for (const [i, branch] of branches.entries()) {
      const { history, frame, source } = lines[i];
      addTerms(past.fill(0), length, history.terms(now));
      const terms = [plain(product(past, frame.fromLine, past), 1), plain(source, ownWeight(branch, now))];
      for (const state of branch.feeds) addTerms(known[state], length, terms);
    }
    for (const [i, branch] of branches.entries()) {
      const { history, frame, source } = lines[i];
      const row = history.row(now).fill(0);
      for (const [state, response] of responses[Math.min(now, 1)][i]) addProduct(row, response, known[state]);
      for (const state of reading ? branch.feeds : [])
        addTerms(values, length, [plain(row, reading * ownWeight(branch, now) * (form.initial[state] ?? 0))]);
      addTerms(row, length, [plain(source, 1)]);
      product(row, frame.toLine, row);
    }
    for (const [state, probability] of reading ? form.initial.entries() : [])
      addTerms(values, length, [plain(known[state], reading * probability)]);
  }

  // The outflow cancels the claims that ruin no one, so rounding is relative to all the claims.
  const largest = Math.max(...survivals.map((survival) => Math.abs(survival[0])));
  const nodes = nodesFrom(values, circle, count, {
    logScale: 0,
    logBound: Math.log(factor),
    rounding: ROUNDINGS_PER_CLAIM * (1 + layout.events),
    cancelled: Math.min(layout.events, 1) * largest,
  });
  const inherited = inheritedError(network, layout.events);
  return {
    values: nodes.values,
    noise: (j) => nodes.noise(j) + inherited * Math.abs(nodes.values[Math.round(j)]),
    step,
    origin: 0,
    isAveraged: true,
    resolves: (reserve) => reserve >= MIN_CELLS * step && isFar(form, layout, reserve),
  };
}

function derivativeOn({ size, point }: Circle): Spectrum {
  const values = new Float64Array(size + 2);
  for (let k = 0; k <= size / 2; k++) {
    const terms = DIFFERENCE.map((weight, i) =>
      scale(minus(exp(scale(point(k), i + 1)), exp(scale(point(k), -i - 1))), weight),
    );
    store(values, k, terms.reduce(plus, complex(0)));
  }
  return values;
}

/** S on the circle. The area under the survival function is shared out among the nodes so as to keep its first six moments. */
function survivalOn(circle: Circle, claim: Distribution, step: number, cells: number): Spectrum {
  const landmarks = claim.pieces.flatMap(({ variable }) => variable.landmarks.map(variable.value));
  const marks = [...kinksOf(claim, cells * step), ...landmarks].map((x) => x / step).sort((a, b) => a - b);
  const shares = new Float64Array(cells + 2 * NODES_BEFORE + 1);
  for (let j = 0; j < cells && claim.survival(j * step) > 0; j++) {
    const inside = marks.slice(countUpTo(marks, j), countUpTo(marks, j + 1));
    const weighted = (x: number): number[] => {
      const survival = claim.survival(x * step);
      return lagrangeWeights(x - j + NODES_BEFORE).map((weight) => weight * survival);
    };
    const breaks = partition(j, j + 1, j === 0 ? [...inside, ...SCALES] : inside);
    const { value } = integrateMany(weighted, 2 * (NODES_BEFORE + 1), breaks, TOLERANCE, Number.MIN_VALUE);
    for (const [i, share] of value.entries()) shares[j + i] += share;
  }
  const back = new Float64Array(circle.size + 2);
  for (let k = 0; k <= circle.size / 2; k++) store(back, k, exp(scale(circle.point(k), -NODES_BEFORE)));
  return product(onCircle(shares, circle.tilt, circle.size), back);
}
