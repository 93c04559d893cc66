/** What one path shows: whether it is ruined, and its time or area in red. `losses` is from `PathRecord.fillLosses`. */
import type { RedOrder } from "../problems.js";
import type { PathRecord } from "./path-record.js";

/** The maximal aggregate loss of one line: the most by which its claims so far have exceeded its premium. */
export function maxLoss({ lines, events }: PathRecord, losses: number[], line: number): number {
  let max = 0;
  for (let at = line; at < events * lines; at += lines) if (losses[at] > max) max = losses[at];
  return max;
}

/** Whether the lines ever enter the ruin set F_β for this `transfer`. Without one, whether all are ever below 0 at once. */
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

/** The time or the area in red of one line. In discrete time, the surplus is read at the end of each period. */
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
