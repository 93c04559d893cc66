/** One path of the surplus, kept whole so that it can be drawn. It goes on past ruin, to the horizon. */
import { Refusal } from "../../checks/refusal.js";
import { AmountSampler, plainDraws } from "../../dependence/structure.js";
import { NO_CLAIM, type Process } from "../../models/forms/process.js";
import { cover, type Notion, transferOf } from "../../models/ruin-set.js";
import type { Random } from "../../numerics/random.js";
import { tieToleranceOfSum } from "../../numerics/ties.js";
import { MAX_EVENTS } from "./setting.js";

/** One path of the surplus process. Its graph is made of straight lines between the corners `times` and `surplus`. */
export interface SamplePath {
  /** The time of each corner. A claim's time comes twice: just before the claim is paid, and just after. */
  times: number[];
  /** The total surplus at each corner. */
  surplus: number[];
  /** For each line of business, its own surplus at each corner. */
  lines: number[][];
  /** The state of the environment on the way to each corner. It is 0 unless the model is modulated. */
  states: number[];
  /** The claims, in the order in which they came. */
  claims: {
    /** When the claim came. */
    time: number;
    /** What it cost. */
    amount: number;
    /** Its class, counted from 0: its band, state or shock. In an earthquake or flood model, 1 is severe and 0 ordinary. */
    cause: number;
    /** The line that paid it, counted from 0. */
    line: number;
  }[];
  /** The time of ruin, or `null` if there is none by the horizon. */
  ruin: number | null;
}

/** @internal */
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
  let events = 0;
  /** Only fixed waits give ties. Each event adds a term to the sums of the waits and of the claims. */
  const tieTolerance = (): number => (process.hasFixedWaits ? tieToleranceOfSum(2 * events) : 0);

  const addCorner = (time: number): void => {
    const wait = time - (path.times.at(-1) ?? 0);
    process.premiums[clock.state].forEach((premium, line) => {
      surpluses[line] += premium * wait;
      // A surplus that is 0 but for rounding is 0, and no ruin.
      if (Math.abs(surpluses[line]) <= tieTolerance() * (reserves[line] + premium * time)) surpluses[line] = 0;
      hasFailed[line] = surpluses[line] < 0 || (notion === "and" && hasFailed[line]);
      path.lines[line].push(surpluses[line]);
    });
    path.times.push(time);
    path.surplus.push(cover(surpluses, 1));
    path.states.push(clock.state);
    if (transfer === undefined ? hasFailed.every(Boolean) : cover(surpluses, transfer) < 0) path.ruin ??= time;
  };

  let elapsed = clock.advance();
  addCorner(0);
  for (; elapsed <= horizon * (1 + tieTolerance()); elapsed += clock.advance()) {
    if (++events * reserves.length > MAX_EVENTS) {
      throw new Refusal(
        `the path passes the limit of ${MAX_EVENTS.toLocaleString("en")} events, over all lines; use a shorter horizon`,
      );
    }
    // An event that is tied with the horizon comes exactly at it.
    const time = elapsed >= horizon * (1 - tieTolerance()) ? horizon : elapsed;
    addCorner(time);
    const { cause } = clock;
    if (cause === NO_CLAIM) continue;
    if (process.classes[cause].isPerEvent) amounts[cause].start();
    for (const line of process.classes[cause].lines) {
      const amount = amounts[cause].next();
      surpluses[line] -= amount;
      path.claims.push({ time, amount, cause, line });
    }
    addCorner(time);
  }
  addCorner(horizon);
  return path;
}
