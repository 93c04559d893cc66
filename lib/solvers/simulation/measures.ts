/** What one path shows: whether it is ruined, and its time or area in red. `losses` is from `PathRecord.fillLosses`. */
import { isAtMost } from "../../numerics/ties.js";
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

/** Fills `waits` with how long after each event the total surplus is positive again, if it starts from `total` at time 0. */
export function fillWaitsToSolvency(
  { lines, events, states, process }: PathRecord,
  losses: number[],
  total: number,
  waits: number[],
): void {
  for (let event = 0; event < events; event++) {
    const premiums = process.premiums[states[event + 1]];
    let loss = 0;
    let premium = 0;
    for (let line = 0; line < lines; line++) {
      loss += losses[event * lines + line];
      premium += premiums[line];
    }
    waits[event] = Math.max(loss - total, 0) / premium;
  }
}

/**
 * The time or the area in red of one line while the company is solvent. Between two events every surplus rises in a straight
 * line. So that is one interval, from when the company recovers until the line does, or until the next event.
 */
export function inRedWhileSolvent(
  { lines, events, times, states, process }: PathRecord,
  losses: number[],
  line: number,
  reserve: number,
  order: RedOrder,
  waitsToSolvency: number[],
): number {
  let total = 0;
  for (let event = 0; event < events; event++) {
    const deficit = losses[event * lines + line] - reserve;
    if (deficit <= 0) continue;
    const premium = process.premiums[states[event + 1]][line];
    const from = waitsToSolvency[event];
    const to = Math.min(times[event + 1] - times[event], deficit / premium);
    if (isAtMost(to, from)) continue;
    total += order === 1 ? to - from : (to - from) * (deficit - (premium * (from + to)) / 2);
  }
  return total;
}
