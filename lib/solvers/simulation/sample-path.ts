/** One path of the surplus, kept whole so that it can be drawn. It goes on past ruin, to the horizon. */
import { Refusal } from "../../checks/refusal.js";
import { AmountSampler, plainDraws } from "../../dependence/structure.js";
import { NO_CLAIM, type Process } from "../../models/process.js";
import { cover, type Notion, transferOf } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";
import { MAX_EVENTS } from "./path-record.js";

export interface SamplePath {
  /** The corners of the graph. A claim's time comes twice: just before it is paid, and just after. */
  times: number[];
  /** The total at each corner, and the same for each line. */
  surplus: number[];
  lines: number[][];
  /** The state of the environment on the way to each corner. It is 0 unless the model is modulated. */
  states: number[];
  /** `cause` is the claim's class: its band, state or shock, or 1 for a severe claim and 0 for an ordinary one. */
  claims: { time: number; amount: number; cause: number; line: number }[];
  /** The time of ruin, or `null` if there is none by the horizon. */
  ruin: number | null;
}

export function drawPath(
  process: Process,
  reserves: number[],
  notion: Notion,
  horizon: number,
  random: Random,
): SamplePath {
  const path: SamplePath = {
    times: [],
    surplus: [],
    lines: reserves.map(() => []),
    states: [],
    claims: [],
    ruin: null,
  };
  const clock = process.clock(random);
  const amounts = process.classes.map(
    ({ claim, structure }) => new AmountSampler(structure, claim, plainDraws(random)),
  );
  for (const each of [clock, ...amounts]) each.start();
  const transfer = transferOf(notion, process.transfer);
  const surpluses = [...reserves];
  const hasFailed = reserves.map(() => false);
  const mark = (time: number): void => {
    const wait = time - (path.times.at(-1) ?? 0);
    process.premiums[clock.state].forEach((premium, line) => {
      surpluses[line] += premium * wait;
      hasFailed[line] = surpluses[line] < 0 || (notion === "and" && hasFailed[line]);
      path.lines[line].push(surpluses[line]);
    });
    path.times.push(time);
    path.surplus.push(cover(surpluses, 1));
    path.states.push(clock.state);
    if (transfer === undefined ? hasFailed.every(Boolean) : cover(surpluses, transfer) < 0) path.ruin ??= time;
  };
  let time = clock.advance();
  mark(0);
  for (let events = 1; time <= horizon; time += clock.advance()) {
    if (events++ * reserves.length > MAX_EVENTS) {
      throw new Refusal(
        `the path passes the limit of ${MAX_EVENTS.toLocaleString("en")} events, over all lines; use a shorter horizon`,
      );
    }
    mark(time);
    const { cause } = clock;
    if (cause === NO_CLAIM) continue;
    if (process.classes[cause].isPerEvent) amounts[cause].start();
    for (const line of process.classes[cause].lines) {
      const amount = amounts[cause].next();
      surpluses[line] -= amount;
      path.claims.push({ time, amount, cause, line });
    }
    mark(time);
  }
  mark(horizon);
  return path;
}
