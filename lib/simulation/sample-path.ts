/** One path of the surplus, kept whole so that it can be drawn. It goes on past ruin, to the horizon. */
import { Refusal } from "../checks/refusal.js";
import { Amounts } from "../dependence/structure.js";
import { NO_CLAIM, type Process } from "../models/process.js";
import type { Random } from "../numerics/random.js";

const MOST_EVENTS = 1_000_000;

export interface SamplePath {
  /** The corners of the graph. A claim's time comes twice: just before it is paid, and just after. */
  times: number[];
  surplus: number[];
  /** The state of the environment on the way to each corner. It is 0 unless the model is modulated. */
  states: number[];
  /** `cause` is the claim's class: its band, its state, or 1 for a severe claim and 0 for an ordinary one. */
  claims: { time: number; amount: number; cause: number }[];
  /** When the surplus first falls below 0, or `null` if it does not by the horizon. */
  ruin: number | null;
}

export function drawPath(process: Process, reserve: number, horizon: number, random: Random): SamplePath {
  const path: SamplePath = { times: [], surplus: [], states: [], claims: [], ruin: null };
  const clock = process.clock(random);
  const amounts = process.classes.map(({ claim, structure }) => new Amounts(structure.tie(claim, random)));
  for (const each of [clock, ...amounts]) each.start();
  let [now, surplus] = [0, reserve];
  const mark = (time: number): void => {
    surplus += process.premiums[clock.state] * (time - now);
    now = time;
    path.times.push(time);
    path.surplus.push(surplus);
    path.states.push(clock.state);
    if (surplus < 0) path.ruin ??= time;
  };
  let time = clock.advance();
  mark(0);
  for (let events = 1; time <= horizon; time += clock.advance()) {
    if (events++ > MOST_EVENTS) {
      throw new Refusal(
        `the path passes the limit of ${MOST_EVENTS.toLocaleString("en")} events. Use a shorter horizon`,
      );
    }
    mark(time);
    const { cause } = clock;
    if (cause === NO_CLAIM) continue;
    const amount = amounts[cause].next();
    surplus -= amount;
    mark(time);
    path.claims.push({ time, amount, cause });
  }
  mark(horizon);
  return path;
}
