/**
 * The Markov renewal form: one line, whose waits are independent draws from one distribution. Thresholds cut the waits
 * into bands. The present state and the band of the next wait give the class of the next claim, and the next state.
 */

import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { DependenceStructure } from "../../dependence/structure.js";
import { expectedWaits } from "../../distributions/cells.js";
import { type Distribution, isSameDistribution } from "../../distributions/distribution.js";
import { type Interval, probabilityOf } from "../../distributions/expectation.js";
import { countUpTo } from "../../numerics/search.js";
import type { Gauge } from "./gauge.js";
import type { Process } from "./process.js";

/** One of the model's own classes of claims, which `index` numbers as `samplePath` and `ruinByCause` do. */
export interface Cause {
  index: number;
  claim: Distribution;
}

export interface RenewalClass {
  claim: Distribution;
  /** The dependence among all the claims of the class. */
  structure: DependenceStructure;
  /** `claim` is a mixture of these, in this order. */
  causes: Cause[];
}

export interface MarkovRenewal {
  premium: number;
  wait: Distribution;
  /** In increasing order. A wait equal to a threshold is in the band above. */
  thresholds: readonly number[];
  classes: RenewalClass[];
  /** States are numbered from 0, and a path starts in state 0. No step leads to a lower state other than state 0. */
  stateCount: number;
  nextState(state: number, band: number): number;
  classOf(state: number, band: number): number;
  /** Which claims are severe, if the model has such a rule. With several states, they are those of the last class. */
  gauge: Gauge | undefined;
}

/** The transitions of a model that has no memory, in which band i brings a claim of class i. */
export const ONE_STATE: Pick<MarkovRenewal, "stateCount" | "nextState" | "classOf"> = {
  stateCount: 1,
  nextState: () => 0,
  classOf: (_, band) => band,
};

/** The threshold, lowered to any atom of the waits that is tied with it, so that such a wait is in the band above. */
export function thresholdFor(wait: Distribution, threshold: number): number {
  return Math.min(threshold, wait.atomsTiedWith(threshold)[0]?.value ?? Infinity);
}

export function bandsOf(form: MarkovRenewal): { waits: Interval; probability: number }[] {
  return Array.from({ length: form.thresholds.length + 1 }, (_, band) => {
    const waits = bandOf(form, band);
    return { waits, probability: probabilityOf(form.wait, waits) };
  });
}

export function bandOf({ thresholds }: Pick<MarkovRenewal, "thresholds">, band: number): Interval {
  return { from: thresholds[band - 1] ?? 0, to: thresholds[band] ?? Infinity };
}

/**
 * The simplest form with the same surplus process. Bands that no wait falls in are dropped, and so is the state if the
 * claims do not depend on it. In the second case, class i is the one that band i brings. Unless `keepsCauses`, classes
 * with one distribution and independent amounts are one class, and neighbouring bands that bring it are one band.
 */
export function reduceMarkovRenewal(form: MarkovRenewal, keepsCauses: boolean): MarkovRenewal {
  const { premium, wait, thresholds, classes: given, stateCount, nextState, classOf, gauge, ...others } = form;
  noOtherFields(others);
  // Amounts that can take only one value are independent, whatever ties them.
  const classes = given.map((each) => (each.claim.min === each.claim.max ? { ...each, structure: INDEPENDENT } : each));
  const isOneClass = (i: number, j: number): boolean =>
    i === j ||
    (!keepsCauses &&
      classes[i].structure === INDEPENDENT &&
      classes[j].structure === INDEPENDENT &&
      isSameDistribution(classes[i].claim, classes[j].claim));
  const bands = bandsOf(form).flatMap(({ probability }, band) => (probability > 0 ? band : []));

  // A set that grows while it is walked through visits every state that can be reached.
  const reached = new Set([0]);
  const hasOneClass = stateCount > 1 && classes.every((_, i) => isOneClass(i, 0));
  for (const state of hasOneClass ? [] : reached) {
    if (!bands.every((band) => isOneClass(classOf(state, band), classOf(0, band)))) return { ...form, classes };
    for (const band of bands) reached.add(nextState(state, band));
  }

  const distinct = bands.filter((band, i) => i === 0 || !isOneClass(classOf(0, band), classOf(0, bands[i - 1])));
  return {
    premium,
    wait,
    thresholds: distinct.slice(1).map((band) => thresholds[band - 1]),
    classes: distinct.map((band) => classes[classOf(0, band)]),
    gauge: undefined,
    ...ONE_STATE,
  };
}

export function markovRenewalProcess(form: MarkovRenewal): Process {
  // The transitions already hold the gauge.
  const { premium, wait, thresholds, classes, stateCount: _, nextState, classOf, gauge: __, ...others } = form;
  noOtherFields(others);
  return {
    premiums: [[premium]],
    transfer: 0,
    classes: classes.map(({ claim, structure }) => ({ claim, lines: [0], structure, isPerEvent: false })),
    isDiscreteTime: false,
    hasFixedWaits: wait.hasAtoms,
    hasZeroWaits: wait.cdf(0) > 0,
    waitCost: wait.costs.sample,
    events: (horizon) => expectedWaits(wait, horizon),
    clock(random) {
      let memory = 0;
      return {
        cause: 0,
        state: 0,
        start() {
          memory = 0;
        },
        advance() {
          const next = wait.sample(random);
          const band = countUpTo(thresholds, next);
          this.cause = classOf(memory, band);
          memory = nextState(memory, band);
          return next;
        },
      };
    },
  };
}
