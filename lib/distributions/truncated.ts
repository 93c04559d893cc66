/** A law given that it passes a threshold, as recorded claims do: P(X > x) = P(Y > x) / P(Y > min), with Y from `law`. */
import { z } from "zod";
import { amount, record, WHEN_SOUND } from "../checks/fields.js";
import { partition } from "../numerics/range.js";
import { mergeAtoms } from "./discrete.js";
import type { Distribution, DistributionFamily, DistributionFunctions, Piece } from "./distribution.js";
import { excessMoment } from "./expectation.js";
import type { Law } from "./index.js";

/** The tail is divided by the chance of passing, so it loses this much of its reach down to 1e-300. */
const MIN_PROBABILITY = 1e-30;

export interface Truncated<Inner = Law> {
  kind: "truncated";
  law: Inner;
  min: number;
}

export function truncated(fields: Omit<Truncated, "kind">): Truncated {
  return { kind: "truncated", ...fields };
}

/** @internal */
export const truncatedFamily: DistributionFamily<Truncated, Law> = {
  schema: (inner, open) =>
    record({ kind: z.literal("truncated"), law: inner, min: amount }).refine(
      ({ law, min }) => open(law).survival(min) >= MIN_PROBABILITY,
      {
        path: ["min"],
        error: `a value that the law passes with a probability of ${MIN_PROBABILITY} or more`,
        ...WHEN_SOUND,
      },
    ),
  distribution: ({ law, min }, open) => above(open(law), min),
};

function tailsAbove({ min: least, max, survival, cdf }: DistributionFunctions, min: number): DistributionFunctions {
  const probability = survival(min);
  const cut = cdf(min);
  return {
    min: Math.max(least, min),
    max,
    survival: (x) => (x <= min ? 1 : Math.min(survival(x) / probability, 1)),
    cdf: (x) => {
      if (x <= min) return 0;
      return Math.max(
        cut < 0.5 && survival(x) > probability / 2 ? (cdf(x) - cut) / probability : 1 - survival(x) / probability,
        0,
      );
    },
  };
}

function pieceAbove(piece: Piece, min: number, probability: number): Piece {
  const { variable, weight } = piece;
  const logKept = Math.log(piece.survival(min));
  const end = variable.landmarks[variable.landmarks.length - 1];
  const start = Math.max(min > piece.min ? variable.coordinate(min) : -Infinity, variable.landmarks[0]);
  return {
    ...tailsAbove(piece, min),
    weight: (weight * piece.survival(min)) / probability,
    variable: {
      ...variable,
      logDensity: (z) => variable.logDensity(z) - logKept,
      landmarks: partition(start, end, variable.landmarks),
    },
  };
}

function above(whole: Distribution, min: number): Distribution {
  if (min < whole.min) return whole;
  const probability = whole.survival(min);
  const atoms = mergeAtoms(
    whole.atoms().map(({ value, weight }) => ({ value, weight: value > min ? weight / probability : 0 })),
  );
  const pieces = whole.pieces
    .filter(({ survival }) => survival(min) > 0)
    .map((piece) => pieceAbove(piece, min, probability));
  const least = Math.min(atoms[0]?.value ?? Infinity, ...pieces.map((piece) => piece.min));
  const inverseSurvival = (p: number): number => Math.max(whole.inverseSurvival(p * probability), least);
  return {
    ...tailsAbove(whole, min),
    min: least,
    mean: min + excessMoment(whole, min) / probability,
    tailIndex: whole.tailIndex,
    abscissa: whole.abscissa,
    inverseSurvival,
    sample(random) {
      // Drawing again is quicker than inverting, unless most draws would fall short.
      while (probability > 0.1) {
        const draw = whole.sample(random);
        if (draw > min) return draw;
      }
      return inverseSurvival(random.uniform());
    },
    atoms: () => atoms,
    pieces,
    ...(pieces.length === 0 && whole.max < Infinity && { parts: () => ({ atoms, geometrics: [] }) }),
  };
}
