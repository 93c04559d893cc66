/** A law given that it passes a threshold, as recorded claims do: P(X > x) = P(Y > x) / P(Y > min), with Y from `law`. */
import { z } from "zod";
import { amount, record, WHEN_SOUND } from "../checks/fields.js";
import { partition } from "../numerics/range.js";
import { mergeAtoms } from "./discrete.js";
import type { Distribution, Family, Piece, Tails } from "./distribution.js";
import { excessMoment } from "./expectation.js";
import type { Law } from "./index.js";

/** The tail is divided by the chance of passing, so it loses this much of its reach down to 1e-300. */
const LEAST_CHANCE = 1e-30;

export interface Truncated<Inner = Law> {
  kind: "truncated";
  law: Inner;
  min: number;
}

export function truncated(fields: Omit<Truncated, "kind">): Truncated {
  return { kind: "truncated", ...fields };
}

/** @internal */
export const truncatedFamily: Family<Truncated, Law> = {
  schema: (inner, open) =>
    record({ kind: z.literal("truncated"), law: inner, min: amount }).refine(
      ({ law, min }) => open(law).tail(min) >= LEAST_CHANCE,
      {
        path: ["min"],
        error: `a value that the law passes with a probability of ${LEAST_CHANCE} or more`,
        ...WHEN_SOUND,
      },
    ),
  distribution: ({ law, min }, open) => above(open(law), min),
};

function tailsAbove({ least, most, tail, head }: Tails, min: number): Tails {
  const [chance, cut] = [tail(min), head(min)];
  return {
    least: Math.max(least, min),
    most,
    tail: (x) => (x <= min ? 1 : Math.min(tail(x) / chance, 1)),
    head: (x) => {
      if (x <= min) return 0;
      return Math.max(cut < 0.5 && tail(x) > chance / 2 ? (head(x) - cut) / chance : 1 - tail(x) / chance, 0);
    },
  };
}

function pieceAbove(piece: Piece, min: number, chance: number): Piece {
  const { chart, weight } = piece;
  const [logKept, end] = [Math.log(piece.tail(min)), chart.landmarks[chart.landmarks.length - 1]];
  const start = Math.max(min > piece.least ? chart.coordinate(min) : -Infinity, chart.landmarks[0]);
  return {
    ...tailsAbove(piece, min),
    weight: (weight * piece.tail(min)) / chance,
    chart: {
      ...chart,
      logDensity: (z) => chart.logDensity(z) - logKept,
      landmarks: partition(start, end, chart.landmarks),
    },
  };
}

function above(whole: Distribution, min: number): Distribution {
  if (min < whole.least) return whole;
  const chance = whole.tail(min);
  const atoms = mergeAtoms(
    whole.atoms().map(({ value, weight }) => ({ value, weight: value > min ? weight / chance : 0 })),
  );
  const pieces = whole.pieces.filter(({ tail }) => tail(min) > 0).map((piece) => pieceAbove(piece, min, chance));
  const least = Math.min(atoms[0]?.value ?? Infinity, ...pieces.map((piece) => piece.least));
  const exceeded = (p: number): number => Math.max(whole.exceeded(p * chance), least);
  return {
    ...tailsAbove(whole, min),
    least,
    mean: min + excessMoment(whole, min) / chance,
    tailIndex: whole.tailIndex,
    abscissa: whole.abscissa,
    exceeded,
    sample(random) {
      // Drawing again is quicker than inverting, unless most draws would fall short.
      while (chance > 0.1) {
        const draw = whole.sample(random);
        if (draw > min) return draw;
      }
      return exceeded(random.uniform());
    },
    atoms: () => atoms,
    pieces,
    ...(pieces.length === 0 && whole.most < Infinity && { parts: () => ({ atoms, geometrics: [] }) }),
  };
}
