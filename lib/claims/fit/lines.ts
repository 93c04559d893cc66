/**
 * Several lines of business as a common-shock model. A shock gives all its lines the same amount, which real events do
 * not. So an event is shared equally among its k costliest lines, with k drawn so that each line bears its true part on
 * average: (5, 2, 1) becomes (8, 0, 0), (4, 4, 0) or (8/3, 8/3, 8/3), with probabilities 3/8, 2/8 and 3/8. The total
 * keeps its distribution.
 */
import type { MultilineModel } from "../../models/multiline.js";
import { sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";
import { splice, type UpperPart } from "./claim-distribution.js";
import { scaled } from "./families.js";
import { sampleOf, sizeOf } from "./sample.js";

/** The events that one shock, which is one set of lines, may stand for. */
interface ShockClaims {
  /** For each event in the empirical body, the amount that each of the lines gets. */
  amounts: number[];
  /** The probability that the event is shared among exactly these lines. */
  probabilities: number[];
  /** This shock's expected part of the cost of the other events, which the parametric part describes. */
  upperCost: number;
}

/** The premium is split by observed cost. Surpluses are pooled, as in one company. */
export function commonShocks({ amounts, lines, window }: Claims, upper: UpperPart, premium: number): MultilineModel {
  // A key has one bit for each line that the shock hits.
  const byLines = new Map<number, ShockClaims>();
  const order = [...lines.keys()];
  let upperCount = 0;
  let upperCost = 0;
  amounts.forEach((total, i) => {
    const isUpper = total > upper.from;
    if (isUpper) {
      upperCount++;
      upperCost += total;
    }
    order.sort((a, b) => lines[b][i] - lines[a][i]);
    let members = 0;
    for (let k = 1; k <= order.length; k++) {
      members |= 1 << order[k - 1];
      const cost = k * (lines[order[k - 1]][i] - (lines[order[k]]?.[i] ?? 0));
      if (cost === 0) continue;
      const shock = byLines.get(members) ?? { amounts: [], probabilities: [], upperCost: 0 };
      byLines.set(members, shock);
      if (isUpper) shock.upperCost += cost;
      else {
        shock.amounts.push(total / k);
        shock.probabilities.push(cost / total);
      }
    }
  });
  const shocks = [...byLines]
    .sort(([a], [b]) => a - b)
    .map(([members, shock]) => {
      const hit = [...lines.keys()].filter((line) => members & (1 << line));
      const body = sampleOf(shock.amounts, 0, shock.probabilities);
      const weight = upperCount && (upperCount * shock.upperCost) / upperCost;
      return {
        rate: (sizeOf(body) + weight) / window.years,
        lines: hit,
        claim: splice(body, upper.distribution && scaled(upper.distribution, 1 / hit.length), weight),
      };
    });
  const cost = sum(amounts);
  return { kind: "multiline", premiums: lines.map((line) => (premium * sum(line)) / cost), transfer: 1, shocks };
}
