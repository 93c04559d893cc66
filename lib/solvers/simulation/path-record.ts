/**
 * One path of any model, in arrays that are reused. Its events are drawn first, and then the amounts that they bring. Under
 * dependence several amounts may be copies of one value, which is called their source.
 */
import { TooLarge } from "../../checks/refusal.js";
import { ALONE, AmountSampler, type Draws } from "../../dependence/structure.js";
import { type Clock, NO_CLAIM, type Process } from "../../models/forms/process.js";
import { MAX_EVENTS } from "./setting.js";

/** The limit is on the expected number of events. One path may run to this many times that. */
const OVERRUN = 10;

export class PathRecord {
  readonly lines: number;
  /** The number of events up to the horizon. Entry `events` of the arrays stands for the horizon itself. */
  events = 0;
  readonly times: number[] = [];
  readonly causes: number[] = [];
  readonly states: number[] = [];
  /** By event, the index of its first amount. */
  readonly firsts: number[] = [];
  /** By amount: its size, and which independent source it copies. */
  readonly amounts: number[] = [];
  readonly origins: number[] = [];
  /** By source: its value, its class, and how many amounts copy it. */
  sources = 0;
  readonly values: number[] = [];
  readonly owners: number[] = [];
  readonly copies: number[] = [];
  readonly samplers: AmountSampler[];
  private readonly clock: Clock;
  private readonly blocks: number[][];

  constructor(
    readonly process: Process,
    private readonly horizon: number,
    draws: Draws,
  ) {
    this.lines = process.premiums[0].length;
    this.clock = process.clock(draws.random);
    this.samplers = process.classes.map(({ claim, structure }) => new AmountSampler(structure, claim, draws));
    this.blocks = process.classes.map(() => []);
  }

  drawEvents(): void {
    const { clock, times, causes, states, horizon } = this;
    clock.start();
    let count = 0;
    for (let time = 0; ; count++) {
      time += clock.advance();
      times[count] = Math.min(time, horizon);
      states[count] = clock.state;
      causes[count] = time > horizon ? NO_CLAIM : clock.cause;
      if (time > horizon) break;
      if (count * this.lines > OVERRUN * MAX_EVENTS)
        throw new TooLarge("a path ran far past the limit on its events; use a shorter horizon");
    }
    this.events = count;
    this.sources = this.firsts[0] = 0;
    const { classes } = this.process;
    for (let i = 0; i < classes.length; i++) if (!classes[i].isPerEvent) this.restart(i);
  }

  /** Call for each event in turn, the horizon included. */
  drawAmounts(event: number): void {
    const cause = this.causes[event];
    let at = this.firsts[event];
    if (cause !== NO_CLAIM) {
      const { lines, isPerEvent } = this.process.classes[cause];
      const sampler = this.samplers[cause];
      const blocks = this.blocks[cause];
      if (isPerEvent) this.restart(cause);
      for (const end = at + lines.length; at < end; at++) {
        const amount = sampler.next();
        let source = sampler.block === ALONE ? undefined : blocks[sampler.block];
        if (source === undefined) {
          source = this.sources++;
          this.values[source] = amount;
          this.owners[source] = cause;
          this.copies[source] = 0;
          if (sampler.block !== ALONE) blocks.push(source);
        }
        this.copies[source]++;
        this.amounts[at] = amount;
        this.origins[at] = source;
      }
    }
    this.firsts[event + 1] = at;
  }

  draw(): void {
    this.drawEvents();
    for (let event = 0; event <= this.events; event++) this.drawAmounts(event);
  }

  /**
   * Fills `losses` with each line's claims less its premiums, just after each event, leaving out the source `without`.
   * `copiesPaid` gets the number of its copies that each line has paid by then.
   */
  fillLosses(losses: number[], without = -1, copiesPaid?: number[]): void {
    const { lines, times, causes, states, firsts, amounts, origins, process } = this;
    for (let event = 0, at = 0; event <= this.events; event++, at += lines) {
      const wait = event > 0 ? times[event] - times[event - 1] : times[0];
      const premiums = process.premiums[states[event]];
      for (let i = 0; i < lines; i++) {
        losses[at + i] = (event > 0 ? losses[at + i - lines] : 0) - premiums[i] * wait;
        if (copiesPaid) copiesPaid[at + i] = event > 0 ? copiesPaid[at + i - lines] : 0;
      }
      for (let k = firsts[event]; k < firsts[event + 1]; k++) {
        const line = lines > 1 ? process.classes[causes[event]].lines[k - firsts[event]] : 0;
        if (origins[k] !== without) losses[at + line] += amounts[k];
        else if (copiesPaid) copiesPaid[at + line]++;
      }
    }
  }

  private restart(cause: number): void {
    this.samplers[cause].start();
    if (this.blocks[cause].length > 0) this.blocks[cause].length = 0;
  }
}
