/** One path of the surplus, kept whole so that it can be drawn. It goes on past ruin, to the horizon. */
import { Refusal } from "../checks/refusal.js";
import { NO_CLAIM, type Process } from "../models/process.js";
import type { Random } from "../numerics/random.js";

const MOST_EVENTS = 1_000_000;

export interface SamplePath {
  /** The corners of the graph. A claim's time comes twice: just before it is paid, and just after. */
  times: number[];
  surplus: number[];
  /** `cause` is the claim's class: its place in a threshold model's `claims`, and otherwise 0. */
  claims: { time: number; amount: number; cause: number }[];
  /** When the surplus first falls below 0, or `null` if it does not by the horizon. */
  ruin: number | null;
}

export function drawPath(process: Process, reserve: number, horizon: number, random: Random): SamplePath {
  const path: SamplePath = { times: [], surplus: [], claims: [], ruin: null };
  const clock = process.clock(random);
  let paid = 0;
  const mark = (time: number): void => {
    const surplus = reserve + process.premium * time - paid;
    path.times.push(time);
    path.surplus.push(surplus);
    if (surplus < 0) path.ruin ??= time;
  };
  clock.start();
  mark(0);
  for (let time = clock.advance(), events = 1; time <= horizon; time += clock.advance()) {
    if (events++ > MOST_EVENTS) {
      throw new Refusal(
        `the path passes the limit of ${MOST_EVENTS.toLocaleString("en")} events. Use a shorter horizon`,
      );
    }
    const { cause } = clock;
    if (cause === NO_CLAIM) continue;
    const amount = process.classes[cause].claim.sample(random);
    mark(time);
    paid += amount;
    mark(time);
    path.claims.push({ time, amount, cause });
  }
  mark(horizon);
  return path;
}
