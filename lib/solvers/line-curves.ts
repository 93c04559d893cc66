/** Curves that are made from one curve for each line. */
import { addCurve, type CurveFunction, flatCurve } from "../numerics/estimate.js";

/** A line's part of each reserve. A share of 0 gives 0 even of an infinite reserve. */
export function partOf(reserves: Float64Array, share: number): Float64Array {
  return reserves.map((reserve) => share && share * reserve);
}

/** The sum over the lines, each at its share of the reserve. */
export function sumOverLines(lines: readonly CurveFunction[], shares: readonly number[]): CurveFunction {
  const at: CurveFunction["at"] = (reserves) => {
    const total = flatCurve(reserves.length);
    for (const [line, curve] of lines.entries()) addCurve(total, curve.at(partOf(reserves, shares[line])));
    return total;
  };
  return { at, warnings: [], tolerance: lines.find(({ tolerance }) => tolerance)?.tolerance };
}
