/**
 * The shares of the reserve that minimise asymptotic ruin (Biard's thesis, section 4.4), for any shocks and any transfer.
 * This writes the formula of ruin.ts as a list of terms, one for each ray and each time, and `safestShares` minimises it.
 */
import { Decline, unmetAssumption } from "../../../checks/decline.js";
import { blockRays, gumbelRays, SAMPLING_WARNING } from "../../../dependence/directions.js";
import { excessMoment } from "../../../distributions/expectation.js";
import type { MarkovModulated } from "../../../models/forms/markov-modulated.js";
import { lineCount } from "../../../models/forms/process.js";
import { gaussRule } from "../../../numerics/gauss.js";
import { normalized } from "../../../numerics/sum.js";
import type { AnswerValues } from "../../problems.js";
import { NOT_REGULARLY_VARYING } from "../heaviest.js";
import { activeStreams, gainsOf } from "./ruin.js";
import { type RayTerm, safestShares } from "./safest-shares.js";

/** Over an infinite horizon, the integral over time becomes a Gauss rule with this many nodes, for about three digits. */
const TIME_NODES = 48;

/** The optimiser's barrier keeps every share positive. A share below this is one that it would otherwise have set to 0. */
const BARRIER_RESIDUE = 1e-9;

const APPROXIMATE_TIME =
  "over an infinite horizon the integral over time is approximate, and the shares are accurate to about 3 digits";

/**
 * Shocks with lighter tails count too, each by its own formula. They vanish from ψ in the limit, but without them a
 * line that only they hit would get nothing.
 */
export function leastRuin(
  form: MarkovModulated,
  reserve: number,
  transfer: number,
  horizon: number,
): (() => AnswerValues) | Decline {
  const sources = activeStreams(form, horizon);
  const count = lineCount(form);
  if (sources.some(({ claim }) => claim.tailIndex === Infinity))
    return unmetAssumption(`${NOT_REGULARLY_VARYING.needs} in every shock`);
  const gains = horizon < Infinity ? undefined : gainsOf(form, transfer);
  if (gains instanceof Decline) return gains;
  const gainShares = gains ? normalized(gains) : new Array<number>(count).fill(0);
  const { nodes, weights } = gains ? gaussRule(TIME_NODES) : { nodes: [1], weights: [1] };
  const warnings = new Set(gains ? [APPROXIMATE_TIME] : []);

  const terms = sources.flatMap(({ events, lines, claim, structure }) => {
    const shape = claim.tailIndex;
    const logTailFactor = Math.log(gains ? excessMoment(claim, reserve) : claim.survival(reserve));
    const { rays = [], blocks = [], gumbels = [] } = structure.spectralMeasure(lines.length, shape);
    if (gumbels.length > 0) warnings.add(SAMPLING_WARNING);
    const sampled = gumbels.flatMap(({ weight, theta }) => gumbelRays(weight, theta, lines.length, shape));
    const all = [...rays, ...sampled, ...blockRays(blocks, lines)].filter(({ weight }) => weight > 0);
    return nodes.flatMap((node, k) => {
      const kept = ((1 + node) / 2) ** (gains ? 1 / (shape - 1) : 1);
      const gained = gainShares.map((part) => (1 - kept) * part);
      return all.map(({ weight, members, ratios }): RayTerm => {
        const top = Math.max(...ratios);
        const logWeight = Math.log(events * weight * weights[k]) + logTailFactor + shape * Math.log(top);
        return {
          logWeight,
          shape,
          lines: members.map((i) => lines[i]),
          ratios: ratios.map((ratio) => ratio / top),
          kept,
          gained,
        };
      });
    });
  });
  if (terms.some(({ logWeight }) => logWeight === -Infinity))
    return unmetAssumption("tails at this reserve that are within the range of a double", "use a smaller reserve");
  // With no transfer and no time to earn any, a line that has claims needs some capital, however little.
  const needsCapital = (line: number): boolean =>
    transfer === 0 && !gains && sources.some(({ lines }) => lines.includes(line));
  return () => {
    const found = safestShares(terms, count, transfer);
    const value = normalized(found.map((share, line) => (share > BARRIER_RESIDUE || needsCapital(line) ? share : 0)));
    return { value, error: value.map(() => 0), warnings: [...warnings] };
  };
}
