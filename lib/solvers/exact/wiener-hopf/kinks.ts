/**
 * The reserves at which ψ has a jump or a kink. It jumps at 0, and each step carries a break at s to s + x - y, where the claim
 * breaks at x and the premium at y. An atom keeps the kind of the break, and a jump in a density smooths it by one derivative.
 * A polynomial fits well only between breaks, so a cell that fits badly is cut at the strongest of them.
 */
import type { Amount, Break } from "./amount.js";
import type { MoneyWalk } from "./steps.js";

/** The steps that are followed, the breaks that are kept after each, and the breaks of one amount that are used. */
const GENERATIONS = 12;
const KEPT = 60;
const MAX_BREAKS = 40;

/** A polynomial resolves about this fraction of a typical amount. That length makes a jump in a density comparable to an atom. */
const RESOLUTION = 0.05;

/** Breaks that agree to this fraction of a stride are one. */
const SAME = 1e-11;

export interface Kink {
  at: number;
  /** About the relative error that it causes inside a cell. */
  strength: number;
}

const strongest = (kinks: Kink[], count: number): Kink[] =>
  kinks.sort((a, b) => b.strength - a.strength).slice(0, count);

/** Those of at least `minStrength`, with the strongest first. */
export function kinksOf({ premiums, claims, steps, stride }: MoneyWalk, minStrength: number): Kink[] {
  const breaksOf = (amount: Amount, relativeTo: (each: Break) => number): Kink[] =>
    strongest(
      amount.breaks().map((each) => ({
        at: each.at,
        strength: Math.min(each.size * (each.isAtom ? 1 : RESOLUTION * amount.median), 1) / relativeTo(each),
      })),
      MAX_BREAKS,
    );
  // The mesh also holds the mean over the claim alone, which breaks as if a premium had a break at 0.
  const ofPremiums = premiums.map((amount) => [...breaksOf(amount, () => 1), { at: 0, strength: RESOLUTION }]);
  /** The moves of one step. */
  const movesOf = (ofClaims: Kink[][]): Kink[] =>
    merged(
      steps.flatMap(({ premium, claim, share }) =>
        (claim === undefined ? [{ at: 0, strength: 1 }] : ofClaims[claim]).flatMap((x) =>
          ofPremiums[premium].map((y) => ({ at: x.at - y.at, strength: share * x.strength * y.strength })),
        ),
      ),
      stride,
    );
  const moves = strongest(movesOf(claims.map((amount) => breaksOf(amount, () => 1))), KEPT);
  // A rare large claim breaks ψ where ψ is as small as that claim is rare.
  const first = movesOf(
    claims.map((amount) => breaksOf(amount, ({ at, size, isAtom }) => (isAtom ? size + amount.survival(at) : 1))),
  );
  const isKept = ({ at, strength }: Kink): boolean => at > SAME * stride && strength >= minStrength;
  let latest = first.filter(isKept);
  const all = [...latest];
  for (let generation = 1; generation < GENERATIONS && latest.length > 0; generation++) {
    const moved = strongest(latest, KEPT).flatMap((kink) =>
      moves.map((move) => ({ at: kink.at + move.at, strength: kink.strength * move.strength })),
    );
    latest = strongest(merged(moved.filter(isKept), stride), KEPT);
    all.push(...latest);
  }
  return strongest(merged(all, stride), Infinity);
}

/** One kink for each place, with the largest of the strengths there. */
function merged(kinks: Kink[], stride: number): Kink[] {
  const result: Kink[] = [];
  for (const kink of kinks.sort((a, b) => a.at - b.at)) {
    const last = result.at(-1);
    if (last && kink.at - last.at <= SAME * stride) last.strength = Math.max(last.strength, kink.strength);
    else result.push({ ...kink });
  }
  return result;
}
