/** The form of several lines: two or more, hit by Poisson shocks that are independent of each other, with no environment. */
import { allOrDecline, Decline, unlessDeclined, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import type { Distribution } from "../../distributions/distribution.js";
import { mix } from "../../distributions/mixture.js";
import { independentSum, multipleOf } from "../../distributions/sums.js";
import { sum } from "../../numerics/sum.js";
import { CONSTANT_ENVIRONMENT } from "../environment.js";
import {
  CHANGING_ENVIRONMENT,
  hasIndependentEvents,
  type MarkovModulated,
  marginalOf,
  type Stream,
} from "./markov-modulated.js";
import { lineCount } from "./process.js";

export interface SeveralLines {
  /** The fraction of a line's surplus that may cover another's deficit. */
  transfer: number;
  /** Whether some shock hits more than one line. If none does, the lines are independent. */
  hasCommonShocks: boolean;
  /** Each line on its own. */
  lines: MarkovModulated[];
  /** The company as one line, whose claim is the total of an event. */
  total(): MarkovModulated | Decline;
}

/** `form` has been reduced. */
export function severalLinesOf(form: MarkovModulated): SeveralLines | Decline {
  const { environment, premiums, transfer, streams: all, ...others } = form;
  noOtherFields(others);
  if (lineCount(form) === 1) return new Decline("family", "several lines of business");
  if (environment.size > 1) return CHANGING_ENVIRONMENT;
  if (!all.every(hasIndependentEvents)) return unmetAssumption("events that are independent of each other");
  const streams = all.filter(({ claim }) => claim.max > 0);
  return {
    transfer,
    hasCommonShocks: streams.some(({ lines }) => lines.length > 1),
    lines: premiums[0].map((_, line) => marginalOf(form, line)),
    total: () =>
      unlessDeclined(allOrDecline(streams.map(eventTotal)), (totals) => ({
        environment: CONSTANT_ENVIRONMENT,
        premiums: [[sum(premiums[0])]],
        transfer: 0,
        streams: streams.map((stream, i) => ({ ...stream, lines: [0], claim: totals[i], structure: INDEPENDENT })),
      })),
  };
}

/** The distribution of the sum of the claims that one event brings. */
function eventTotal({ claim, lines, structure }: Stream): Distribution | Decline {
  const allEqual = claim.min === claim.max ? 1 : structure.comonotonicProbability;
  if (allEqual === undefined) return unmetAssumption("shocks whose claims are comonotonic or independent");
  const ifEqual = multipleOf(claim, lines.length);
  if (allEqual === 1) return ifEqual;
  const ifIndependent = independentSum(claim, lines.length);
  if (ifIndependent) return mix([allEqual, 1 - allEqual], [ifEqual, ifIndependent]);
  return unmetAssumption("gamma, phase-type or few-valued claims where those of one shock are independent");
}
