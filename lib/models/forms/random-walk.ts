/**
 * The random walk form. Seen just after each claim, the surplus takes independent steps cA - B, for the premium rate c,
 * a wait A and a claim B. The distribution of B may depend on the band that A falls in.
 */
import { Decline, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Distribution } from "../../distributions/distribution.js";
import { type Interval, supportIn } from "../../distributions/expectation.js";
import { isAtMost } from "../../numerics/ties.js";
import { type Loading, loadingOf } from "./loading.js";
import { bandsOf, type Cause, type MarkovRenewal } from "./markov-renewal.js";

/** The waits that lead to one class of claims. */
export interface Band {
  waits: Interval;
  /** That of a wait in the band. It is positive. */
  probability: number;
  claim: Distribution;
}

export interface RandomWalk extends Loading {
  wait: Distribution;
  bands: Band[];
}

/** A walk in which the model's own classes of claims are kept apart, even where they have one distribution. */
export interface WalkByCause extends RandomWalk {
  /** Those that can occur, band by band. */
  causes: Cause[];
}

/** `form` has been reduced. */
export function randomWalkOf(form: MarkovRenewal): RandomWalk | Decline {
  // The bands hold the thresholds. With one state the transitions are fixed, and no gauge bears on the surplus.
  const { premium, wait, thresholds: _t, classes, stateCount, nextState: _, classOf: __, gauge: ___, ...others } = form;
  noOtherFields(others);
  if (stateCount > 1) return new Decline("family", "claims that depend on no wait but the last one");
  if (classes.some(({ structure }) => structure !== INDEPENDENT)) return unmetAssumption("independent amounts");

  const bands = bandsOf(form).map((band, i): Band => ({ claim: classes[i].claim, ...band }));
  return { wait, bands, ...loadingOf(premium, wait.mean, bands) };
}

/** Whether the premium earned while waiting for a claim always covers it. */
export function isRuinImpossible({ premium, wait, bands }: RandomWalk): boolean {
  return bands.every(
    ({ claim, waits }) => claim.max < Infinity && isAtMost(claim.max, premium * supportIn(wait, waits).min),
  );
}

type Claims = readonly { claim: Distribution }[];

export function hasLightTails(walk: { bands: Claims } | { classes: Claims }): boolean {
  return ("bands" in walk ? walk.bands : walk.classes).every(({ claim }) => claim.abscissa > 0);
}
