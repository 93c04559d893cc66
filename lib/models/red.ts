/** The time and the area in red (Biard's thesis, chapter 3), and when their expectations are infinite. */
import { lineWalks, type MarkovModulated } from "./book.js";
import { missingLoading } from "./walk.js";

/** 1 for the time below 0, and 2 for the deficit integrated over time. Each is minus the slope of the next. */
export type RedOrder = 1 | 2;

/** Why the expectation is infinite, where that can be told. */
export function whyEndless(book: MarkovModulated, order: RedOrder, horizon: number): string | undefined {
  const walks = lineWalks(book);
  const where = (line: number): string => (book.premiums[0].length > 1 ? `on line ${line}, ` : "");
  if (horizon === 0 || typeof walks === "string") return undefined;
  const min = horizon < Infinity ? order - 1 : order + 1;
  for (const [line, walk] of walks.entries()) {
    if (walk && walk.claim.tailIndex <= min) {
      return `${where(line)}the claims have tail index ${walk.claim.tailIndex}, and it must be above ${min}`;
    }
    const unloaded = walk && horizon === Infinity && missingLoading(walk);
    if (unloaded) return where(line) + unloaded;
  }
  return undefined;
}
