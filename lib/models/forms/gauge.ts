/**
 * The gauge of Biard, Lefèvre, Loisel and Nagaraja, section 3. It counts long or short waits in a row, and the claim
 * that fills it is severe.
 */
import type { Distribution } from "../../distributions/distribution.js";

export interface Gauge {
  /**
   * Long waits fill the gauge of an earthquake model, which empties after each severe claim. Short waits fill that of a
   * flood model, which only a long wait empties. So a flood has one severe claim in a streak, however long.
   */
  filledBy: "long" | "short";
  /** A wait is long from this on. */
  threshold: number;
  /** How many waits in a row fill the gauge. */
  run: number;
}

/** The form that the number of severe claims is found from. No amount bears on that number. */
export interface SevereClaims {
  gauge: Gauge;
  wait: Distribution;
}

/** The gauge whose severe claims are those that follow a wait of `threshold` or more. */
export function afterLongWait(threshold: number): Gauge {
  return { filledBy: "long", threshold, run: 1 };
}

/** The gauge's level after a wait. The claim is severe if that level is `run`. */
export function levelAfter({ filledBy, run }: Gauge, level: number, isLong: boolean): number {
  if (filledBy === "long") return isLong ? (level % run) + 1 : 0;
  return isLong ? 0 : Math.min(level, run) + 1;
}
