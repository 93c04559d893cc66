/**
 * The reserves at which ψ has a jump or a kink. It jumps at 0, and each step carries a break at s to s + x - y, where the claim
 * breaks at x and the premium at y. An atom keeps the kind of the break, and a jump in a density smooths it by one derivative.
 * A polynomial fits well only between breaks, so a cell that fits badly is cut at the strongest of them.
 */
import type { Amount } from "./amount.js";
import type { MoneyWalk } from "./steps.js";

/** The steps that are followed, the breaks that are kept after each, and the breaks of one amount that are used. */
const GENERATIONS = 24;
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

/** The strongest breaks of an amount. If `isRelative`, an atom is weighed against the probability of so large an amount. */
function breaksOf(amount: Amount, isRelative = false): Kink[] {
  const kinks = amount.breaks().map(({ at, size, isAtom }) => ({
    at,
    strength: isAtom
      ? size / (isRelative ? size + amount.survival(at) : 1)
      : Math.min(size * RESOLUTION * amount.median, 1),
  }));
  return strongest(kinks, MAX_BREAKS);
}

/** Those of at least `minStrength`, with the strongest first. */
export function kinksOf({ premiums, claims, steps, stride, premiumAtom }: MoneyWalk, minStrength: number): Kink[] {
  const moved = (kinks: Kink[], moves: Kink[]): Kink[] =>
    kinks.flatMap((kink) => moves.map((move) => ({ at: kink.at + move.at, strength: kink.strength * move.strength })));
  const kept = (kinks: Kink[], count: number): Kink[] =>
    strongest(
      merged(
        kinks.filter(({ at, strength }) => at > SAME * stride && strength >= minStrength),
        stride,
      ),
      count,
    );
  const ofPremiums = premiums.map((amount) => breaksOf(amount).map(({ at, strength }) => ({ at: -at, strength })));
  const distinct = [...new Map(steps.map((step) => [`${step.premium} ${step.claim}`, step])).values()];
  const movesOf = (ofClaims: Kink[][]): Kink[] =>
    distinct.flatMap(({ premium, claim, share }) =>
      moved(
        moved([{ at: 0, strength: share }], claim === undefined ? [{ at: 0, strength: 1 }] : ofClaims[claim]),
        ofPremiums[premium],
      ),
    );
  // A rare large claim breaks ψ where ψ is as small as that claim is rare.
  const rare = claims.map((amount) => breaksOf(amount, true));
  const common = claims.map((amount) => breaksOf(amount));
  const moves = strongest(merged(movesOf(common), stride), KEPT);
  let latest = kept(movesOf(rare), Infinity);
  const all = [...latest];
  for (let generation = 1; generation < GENERATIONS && latest.length > 0; generation++) {
    latest = kept(moved(latest.slice(0, KEPT), moves), KEPT);
    all.push(...latest);
  }
  // The mesh also holds ψ just before a claim. Its breaks are felt in full after an atom of the waits, and weakly otherwise.
  const beforeClaim = [...rare.flat(), ...moved(kept(all, KEPT), strongest(common.flat(), KEPT))];
  return kept([...all, ...moved(beforeClaim, [{ at: 0, strength: Math.max(premiumAtom, RESOLUTION) }])], Infinity);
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
