/** Amounts that are independent given a common factor, which is drawn once for all of them. */
import { atomic } from "../distributions/atomic.js";
import type { Atom, ChangeOfVariable, Distribution, Piece } from "../distributions/distribution.js";
import { mix } from "../distributions/mixture.js";

/** The distribution of a factor, as atoms in increasing order and continuous pieces. Its values may be negative. */
export interface Factor {
  /**
   * What the factor is. The amounts grow with the first two, in the usual stochastic order.
   *
   * - `amount`: a value that the amounts copy.
   * - `location`: a shift of the amounts' scores, on a scale of about 1.
   * - `probability`: that of copying.
   * - `label`: the number of a part of a mixture, so nothing lies between two of its values.
   */
  role: "amount" | "location" | "probability" | "label";
  /** The ends of the support. */
  min: number;
  max: number;
  atoms: readonly Atom[];
  pieces: readonly Pick<Piece, "weight" | "variable">[];
}

/** Something that is known once a factor is, or once several are, one after another. */
export class Conditional<Known> {
  constructor(
    readonly factor: Factor,
    readonly given: (value: number) => Known | Conditional<Known>,
  ) {}
}

/** The distribution of each amount, given the factors that make the amounts independent. */
export type ConditionalClaim = Distribution | Conditional<Distribution>;

export function factorOf(role: Factor["role"], distribution: Distribution): Factor {
  const { min, max, pieces } = distribution;
  return { role, min, max, atoms: distribution.atoms(), pieces };
}

/** The factor `multiple` × Z, for a continuous Z on the whole line. */
export function locationFactor(
  { logDensity, landmarks }: Pick<ChangeOfVariable, "logDensity" | "landmarks">,
  multiple: number,
): Factor {
  const variable = {
    value: (z: number) => multiple * z,
    coordinate: (x: number) => x / multiple,
    logDensity,
    landmarks,
  };
  return { role: "location", min: -Infinity, max: Infinity, atoms: [], pieces: [{ weight: 1, variable }] };
}

/** A common value with the distribution `claim`, which each amount copies with a given probability. */
export function copiesOf(claim: Distribution): (probability: number) => ConditionalClaim {
  const common = factorOf("amount", claim);
  return (probability) =>
    probability > 0
      ? new Conditional(common, (value) => mix([probability, 1 - probability], [atomic([value], [1]), claim]))
      : claim;
}
