/**
 * Several lines as a model of common shocks. A shock gives all its lines the same amount, which real events do not. So
 * an event is shared equally among its k costliest lines, with k drawn so that each line bears its true part on average:
 * (5, 2, 1) becomes (8, 0, 0), (4, 4, 0) or (8/3, 8/3, 8/3), with chances of 3/8, 2/8 and 3/8. The total keeps its law.
 */
import type { MultilineModel } from "../../models/multiline.js";
import { sum } from "../../numerics/sum.js";
import type { Claims } from "../claims.js";
import { splice, type UpperPart } from "./claim-distribution.js";
import { scaled } from "./families.js";
import { sampleOf, sizeOf } from "./sample.js";

interface ShockClaims {
  amounts: number[];
  chances: number[];
  /** The cost of its share of the events that the fitted law stands for. */
  upperCost: number;
}

/** The premium is split by observed cost. Surpluses are pooled, as in one company. */
export function commonShocks({ amounts, lines, window }: Claims, upper: UpperPart, premium: number): MultilineModel {
  const patterns = new Map<number, ShockClaims>();
  const order = [...lines.keys()];
  let upperCount = 0;
  let upperCost = 0;
  amounts.forEach((total, i) => {
    const isUpper = total > upper.from;
    if (isUpper) {
      upperCount = upperCount + 1;
      upperCost = upperCost + total;
    }
    order.sort((a, b) => lines[b][i] - lines[a][i]);
    for (let [k, members] = [1, 0]; k <= order.length; k++) {
      members |= 1 << order[k - 1];
      const cost = k * (lines[order[k - 1]][i] - (lines[order[k]]?.[i] ?? 0));
      if (cost === 0) continue;
      const pattern = patterns.get(members) ?? { amounts: [], chances: [], upperCost: 0 };
      patterns.set(members, pattern);
      if (isUpper) pattern.upperCost += cost;
      else {
        pattern.amounts.push(total / k);
        pattern.chances.push(cost / total);
      }
    }
  });
  const shocks = [...patterns]
    .sort(([a], [b]) => a - b)
    .map(([members, pattern]) => {
      const hit = [...lines.keys()].filter((line) => members & (1 << line));
      const body = sampleOf(pattern.amounts, 0, pattern.chances);
      const weight = upperCount && (upperCount * pattern.upperCost) / upperCost;
      return {
        rate: (sizeOf(body) + weight) / window.years,
        lines: hit,
        claim: splice(body, upper.law && scaled(upper.law, 1 / hit.length), weight),
      };
    });
  const cost = sum(amounts);
  return { kind: "multiline", premiums: lines.map((line) => (premium * sum(line)) / cost), transfer: 1, shocks };
}
