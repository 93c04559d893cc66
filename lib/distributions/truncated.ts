import { z } from "zod";
import { amount, record, WHEN_SOUND } from "../checks/fields.js";
import { withKind } from "../checks/with-kind.js";
import { partition } from "../numerics/range.js";
import { mergeAtoms } from "./atomic.js";
import type { Atom, Distribution, DistributionFamily, DistributionFunctions, Piece } from "./distribution.js";
import { excessMoment, varianceByQuadrature } from "./expectation.js";
import type { Law, Truncated } from "./law.js";

/** The smallest P(Y > min). The survival function is divided by it, which shortens its reach of 1e-300 by as much. */
const MIN_KEPT = 1e-30;

/** If at least this much is kept, drawing again until a value passes is quicker than inverting. */
const MIN_KEPT_TO_REDRAW = 0.1;

/**
 * A left-truncated distribution: that of Y given Y > min, so P(X > x) = P(Y > x) / P(Y > min) for x ≥ min. It
 * describes claims that are recorded only above a reporting threshold.
 *
 * @example
 * distribution(truncated({ law: exponential({ rate: 1 }), min: 5 })).mean; // 6
 */
export function truncated(fields: Omit<Truncated, "kind">): Truncated {
  return withKind("truncated", fields);
}

/** @internal */
export const truncatedFamily: DistributionFamily<Truncated, Law> = {
  schema: (inner, distributionOf) =>
    record({ kind: z.literal("truncated"), law: inner, min: amount }).refine(
      ({ law, min }) => {
        const whole = distributionOf(law);
        return whole.survival(cutOf(whole, min)) >= MIN_KEPT;
      },
      {
        path: ["min"],
        error: `a value that the distribution exceeds with a probability of ${MIN_KEPT} or more`,
        ...WHEN_SOUND,
      },
    ),
  distribution: ({ law, min }, distributionOf) => {
    const whole = distributionOf(law);
    return above(whole, cutOf(whole, min));
  },
  rescale: (data, factor, rescale) => {
    const law = rescale(data.law, factor);
    return law && { ...data, law, min: data.min * factor };
  },
};

/** An atom that is tied with the threshold does not exceed it, even if rounding has put it just above. */
function cutOf(whole: Distribution, threshold: number): number {
  return Math.max(threshold, whole.atomsTiedWith(threshold).at(-1)?.value ?? 0);
}

function functionsAbove({ min, max, survival, cdf }: DistributionFunctions, cut: number): DistributionFunctions {
  const kept = survival(cut);
  const lost = cdf(cut);
  return {
    min: Math.max(min, cut),
    max,
    survival: (x) => (x <= cut ? 1 : Math.min(survival(x) / kept, 1)),
    cdf: (x) => {
      if (x <= cut) return 0;
      // Of the two ways to subtract, the one with the smaller terms loses fewer digits.
      return Math.max(lost < 0.5 && survival(x) > kept / 2 ? (cdf(x) - lost) / kept : 1 - survival(x) / kept, 0);
    },
  };
}

function pieceAbove(piece: Piece, cut: number, keptOfWhole: number): Piece {
  const { variable, weight } = piece;
  const { landmarks } = variable;
  const kept = piece.survival(cut);
  const logKept = Math.log(kept);
  const start = Math.max(cut > piece.min ? variable.coordinate(cut) : -Infinity, landmarks[0]);
  return {
    ...functionsAbove(piece, cut),
    weight: (weight * kept) / keptOfWhole,
    density: (x) => (x < cut ? 0 : piece.density(x) / kept),
    variable: {
      ...variable,
      logDensity: (z) => variable.logDensity(z) - logKept,
      landmarks: partition(start, landmarks[landmarks.length - 1], landmarks),
    },
  };
}

function above(whole: Distribution, cut: number): Distribution {
  if (cut <= whole.min && whole.cdf(cut) === 0) return whole;
  const kept = whole.survival(cut);
  const keptOf = (all: Atom[]): Atom[] =>
    mergeAtoms(all.map(({ value, weight }) => ({ value, weight: value > cut ? weight / kept : 0 })));
  const atoms = keptOf(whole.atoms());
  const pieces = whole.pieces.filter(({ survival }) => survival(cut) > 0).map((piece) => pieceAbove(piece, cut, kept));
  const min = Math.min(atoms[0]?.value ?? Infinity, ...pieces.map((piece) => piece.min));
  const inverseSurvival = (p: number): number => Math.max(whole.inverseSurvival(p * kept), min);
  const { costs } = whole;
  const distribution: Distribution = {
    ...functionsAbove(whole, cut),
    key: () => `truncated ${cut} (${whole.key()})`,
    min,
    mean: cut + excessMoment(whole, cut) / kept,
    variance: () => varianceByQuadrature(distribution),
    tailIndex: whole.tailIndex,
    abscissa: whole.abscissa,
    inverseSurvival,
    sample(random) {
      while (kept > MIN_KEPT_TO_REDRAW) {
        const draw = whole.sample(random);
        if (draw > cut) return draw;
      }
      return inverseSurvival(random.uniform());
    },
    costs: { sample: kept > MIN_KEPT_TO_REDRAW ? costs.sample / kept : 1 + costs.inverse, inverse: costs.inverse },
    atoms: () => atoms,
    pieces,
    hasAtoms: atoms.length > 0,
    atomsTiedWith: (x) => keptOf(whole.atomsTiedWith(x)),
    ...(pieces.length === 0 && whole.max < Infinity && { parts: () => ({ atoms, geometrics: [] }) }),
  };
  return distribution;
}
