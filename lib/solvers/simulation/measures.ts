/** What one path shows: whether it is ruined, and its time or area in red. `losses` is from `Trace.walk`. */
import type { RedOrder } from "../problems.js";
import type { PathRecord } from "./path-record.js";

/** The deepest loss of one line. */
export function deepest({ lines, events }: PathRecord, losses: number[], line: number): number {
  let max = 0;
  for (let at = line; at < events * lines; at += lines) if (losses[at] > max) max = losses[at];
  return max;
}

/** The ruin set F_β for a `transfer`, and otherwise all lines below 0 at once. */
export function entersRuinSet(
  { lines, events }: PathRecord,
  losses: number[],
  reserves: number[],
  transfer?: number,
): boolean {
  for (let at = 0; at < events * lines; at += lines) {
    let cover = 0;
    let failed = 0;
    for (let i = 0; i < lines; i++) {
      const surplus = reserves[i] - losses[at + i];
      if (surplus < 0) failed++;
      cover += surplus < 0 ? surplus : (transfer ?? 0) * surplus;
    }
    if (transfer === undefined ? failed === lines : cover < 0) return true;
  }
  return false;
}

/** In a discrete model, the surplus is read at the end of each period. */
export function inRed(
  record: PathRecord,
  losses: number[],
  line: number,
  reserve: number,
  order: RedOrder,
  isDiscrete: boolean,
): number {
  const { lines, events, times, states, process } = record;
  let total = 0;
  for (let event = 0; event < events; event++) {
    const deficit = losses[event * lines + line] - reserve;
    if (deficit <= 0) continue;
    const premium = process.premiums[states[event + 1]][line];
    const time = isDiscrete ? 1 : Math.min(times[event + 1] - times[event], deficit / premium);
    total += order === 1 ? time : time * (isDiscrete ? deficit : deficit - (premium * time) / 2);
  }
  return total;
}
