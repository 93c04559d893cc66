/** The shares that minimise asymptotic ruin (Biard's thesis, section 4.4), for any shocks and any transfer. */
import { blockRays, gumbelRays, SAMPLED } from "../../../dependence/directions.js";
import { excessMoment } from "../../../distributions/expectation.js";
import type { MarkovModulated } from "../../../models/book.js";
import { gaussRule } from "../../../numerics/gauss.js";
import { normalized } from "../../../numerics/sum.js";
import { activeStreams, gainsOf } from "./ruin.js";
import { type RayTerm, safestShares } from "./safest-shares.js";

/** For ever, the integral over time becomes a sum with this many terms. */
const TIMES = 48;

/** Below this, a share is only the barrier's trace. */
const TRACE = 1e-9;

/**
 * Shocks with lighter tails count too, each by its own formula. They vanish from ψ in the limit, but without them a
 * line that only they hit would get nothing. Returns the shares, or why the formula does not apply.
 */
export function leastRuin(
  book: MarkovModulated,
  reserve: number,
  transfer: number,
  horizon: number,
): { shares: number[]; warnings: string[] } | string {
  const sources = activeStreams(book, horizon);
  const count = book.premiums[0].length;
  if (sources.some(({ claim }) => claim.tailIndex === Infinity))
    return "the formula needs every shock to have a regularly varying tail";
  const gains = horizon < Infinity ? undefined : gainsOf(book, transfer);
  if (typeof gains === "string") return gains;
  const drift = gains ? normalized(gains) : new Array<number>(count).fill(0);
  const { nodes, weights } = gains ? gaussRule(TIMES) : { nodes: [1], weights: [1] };
  const warnings = new Set(
    gains ? ["for ever, the integral over time is approximate, and the shares are good to about 3 digits"] : [],
  );

  const terms = sources.flatMap(({ events, lines, claim, structure }) => {
    const shape = claim.tailIndex;
    const logTail = Math.log(gains ? excessMoment(claim, reserve) : claim.survival(reserve));
    const { rays = [], blocks = [], gumbels = [] } = structure.spectralMeasure(lines.length, shape);
    if (gumbels.length > 0) warnings.add(SAMPLED);
    const sampled = gumbels.flatMap(({ weight, theta }) => gumbelRays(weight, theta, lines.length, shape));
    const all = [...rays, ...sampled, ...blockRays(blocks, lines)].filter(({ weight }) => weight > 0);
    return nodes.flatMap((node, k) => {
      const kept = ((1 + node) / 2) ** (gains ? 1 / (shape - 1) : 1);
      const gained = drift.map((part) => (1 - kept) * part);
      return all.map(({ weight, members, ratios }): RayTerm => {
        const top = Math.max(...ratios);
        const logWeight = Math.log(events * weight * weights[k]) + logTail + shape * Math.log(top);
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
    return "the claims' tails at this reserve are below the range of a double";
  const isHit = (line: number): boolean =>
    transfer === 0 && !gains && sources.some(({ lines }) => lines.includes(line));
  const shares = safestShares(terms, count, transfer).map((share, line) => (share > TRACE || isHit(line) ? share : 0));
  return { shares: normalized(shares), warnings: [...warnings] };
}
