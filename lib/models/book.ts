/** A book of business: Poisson streams of claims on some lines, in an environment. Three kinds of model take this form. */
import { structureOf } from "../dependence/amounts.js";
import { INDEPENDENT } from "../dependence/extremes.js";
import { distributionOf, type Law } from "../distributions/index.js";
import { aliasSampler } from "../numerics/random.js";
import { normalized, sum } from "../numerics/sum.js";
import { type Environment, occupationOf } from "./environment.js";
import type { ModulatedModel } from "./modulated.js";
import type { MultilineModel } from "./multiline.js";
import { type ClaimClass, NO_CLAIM, type Process } from "./process.js";
import type { RenewalModel } from "./renewal.js";
import { asPoisson, type CompoundPoisson, poissonRate, walkOf } from "./walk.js";

export interface Stream extends ClaimClass {
  law: Law;
  /** It comes at this rate while the environment is in this state. */
  rate: number;
  state: number;
}

export interface MarkovModulated extends Omit<Process, "clock" | "events"> {
  environment: Environment;
  classes: Stream[];
}

/** A renewal model must have exponential waits. */
export function bookOf(model: RenewalModel | MultilineModel | ModulatedModel): MarkovModulated {
  const { generator, initial, states } =
    model.kind === "modulated" ? model : { generator: [[0]], initial: [1], states: [model] };
  const size = states.length;
  const rates = Float64Array.from(generator.flatMap((row, i) => row.with(i, 0)));
  return {
    environment: { size, rates, exits: new Float64Array(size), initial: normalized(initial) },
    premiums: states.map((state) => (state.kind === "renewal" ? [state.premium] : state.premiums)),
    transfer: (states[0].kind === "multiline" && states[0].transfer) || 0,
    classes: states.flatMap((each, state) => {
      const isPerEvent = each.kind === "multiline";
      const shocks = isPerEvent
        ? each.shocks
        : [{ ...each, rate: poissonRate(distributionOf(each.wait)) as number, lines: [0] }];
      return shocks.map(({ rate, lines, claim, dependence = isPerEvent ? { kind: "comonotonic" } : undefined }) => ({
        ...{ rate, state, lines, isPerEvent, law: claim, claim: distributionOf(claim) },
        structure: isPerEvent && lines.length === 1 ? INDEPENDENT : structureOf(dependence),
      }));
    }),
  };
}

export function bookProcess(book: MarkovModulated): Process {
  const { size, rates, initial } = book.environment;
  // In each state, an event is a move to one of the states or a claim from one of its streams.
  const states = book.premiums.map((_, state) => {
    const streams = [...book.classes.keys()].filter((i) => book.classes[i].state === state);
    const speeds = [...rates.subarray(state * size, (state + 1) * size), ...streams.map((i) => book.classes[i].rate)];
    return { streams, total: sum(speeds), pick: aliasSampler(speeds) };
  });
  const pickFirst = aliasSampler(initial);
  return {
    ...book,
    events: (horizon) =>
      sum(
        states.map(
          ({ total }, state) => total * (size > 1 ? occupationOf(book.environment, state, horizon, 1)[1] : horizon),
        ),
      ),
    clock(random) {
      let next = 0;
      return {
        cause: NO_CLAIM,
        state: 0,
        start() {
          next = pickFirst(random);
        },
        advance() {
          const { streams, total, pick } = states[next];
          const event = pick(random);
          this.state = next;
          if (event < size) next = event;
          this.cause = event < size ? NO_CLAIM : streams[event - size];
          return random.exponential() / total;
        },
      };
    },
  };
}

/** Some streams, pooled into one compound Poisson model. Nothing, if they never bring a claim above 0. */
export function pooled(streams: readonly Stream[], premium: number): CompoundPoisson | undefined {
  const byLaw = new Map<string, { law: Law; rate: number }>();
  for (const { law, rate } of streams.filter(({ claim }) => claim.max > 0)) {
    const key = JSON.stringify(law);
    byLaw.set(key, { law, rate: rate + (byLaw.get(key)?.rate ?? 0) });
  }
  const weights = Array.from(byLaw.values(), ({ rate }) => rate);
  const parts = Array.from(byLaw.values(), ({ law }) => law);
  if (parts.length === 0) return undefined;
  const wait: Law = { kind: "exponential", rate: sum(weights) };
  return asPoisson(walkOf({ kind: "renewal", premium, wait, claim: { kind: "mixture", weights, parts } }));
}

export function streamsOn({ classes }: MarkovModulated, line: number): Stream[] {
  return classes.filter(({ lines }) => lines.includes(line));
}

/** Each line on its own, if the book has one state and its events are independent of each other. */
export function lineWalks(book: MarkovModulated): (CompoundPoisson | undefined)[] | string {
  if (book.environment.size > 1) return "it does not cover this question in a changing environment";
  if (book.classes.some(({ isPerEvent, structure }) => !isPerEvent && structure !== INDEPENDENT)) {
    return "it needs the amounts of different claims to be independent";
  }
  return book.premiums[0].map((premium, line) => pooled(streamsOn(book, line), premium));
}
