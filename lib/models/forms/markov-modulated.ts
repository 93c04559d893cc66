/**
 * The Markov-modulated form: Poisson streams of claims on one line or several, in a Markov environment that sets the
 * premiums and switches the streams on and off. A model with no environment has one state.
 */
import { Decline, unmetAssumption } from "../../checks/decline.js";
import { noOtherFields } from "../../checks/no-other-fields.js";
import { INDEPENDENT } from "../../dependence/extremes.js";
import { atomic } from "../../distributions/atomic.js";
import type { Distribution } from "../../distributions/distribution.js";
import { exponentialDistribution } from "../../distributions/exponential.js";
import { mix } from "../../distributions/mixture.js";
import { aliasSampler } from "../../numerics/random.js";
import { sum } from "../../numerics/sum.js";
import {
  CONSTANT_ENVIRONMENT,
  type Environment,
  expectedEvents,
  reachableStates,
  restrictedTo,
} from "../environment.js";
import { type MarkovRenewal, ONE_STATE } from "./markov-renewal.js";
import { type ClaimClass, lineCount, NO_CLAIM, type Process } from "./process.js";

/** Its events come at `rate` while the environment is in `state`. */
export interface Stream extends ClaimClass {
  rate: number;
  state: number;
  /** Its place among the model's own states or shocks. */
  cause: number;
  /** Two streams with the same key have the same dependence. */
  dependenceKey: string;
}

export interface MarkovModulated {
  environment: Environment;
  /** In each state of the environment, for each line. */
  premiums: (readonly number[])[];
  /** The fraction of a line's surplus that may cover another's deficit. */
  transfer: number;
  streams: Stream[];
}

/** Whether the amounts of one event are independent of those of every other. */
export function hasIndependentEvents({ isPerEvent, structure }: Stream): boolean {
  return isPerEvent || structure === INDEPENDENT;
}

/**
 * The simplest form with the same surplus process. States that are never reached are dropped. Unless `keepsCauses`,
 * states that are all alike are one state.
 */
export function reduceMarkovModulated(form: MarkovModulated, keepsCauses: boolean): MarkovModulated {
  const { environment, premiums, transfer, streams: given, ...others } = form;
  noOtherFields(others);
  // Amounts that can take only one value are independent, whatever ties them.
  const streams = given.map((stream) =>
    stream.isPerEvent || stream.claim.min < stream.claim.max ? stream : { ...stream, structure: INDEPENDENT },
  );
  const reached = reachableStates(environment);
  const streamsIn = (state: number): Stream[] => streams.filter((stream) => stream.state === state);
  const keyOf = (state: number): string =>
    streamsIn(state)
      .map(
        ({ rate, lines, dependenceKey, claim }) =>
          `${rate} ${lines} ${lines.length > 1 && dependenceKey} ${claim.key()}`,
      )
      .sort()
      .join();
  const [first] = reached;
  const areAlike =
    !keepsCauses &&
    reached.every((state) => premiums[state].every((premium, line) => premium === premiums[first][line])) &&
    reached.every((state) => streamsIn(state).every(hasIndependentEvents)) &&
    reached.slice(1).every((state) => keyOf(state) === keyOf(first));
  const kept = areAlike ? [first] : reached;
  return {
    environment: kept.length > 1 ? restrictedTo(environment, kept) : CONSTANT_ENVIRONMENT,
    premiums: kept.map((state) => premiums[state]),
    transfer,
    streams: kept.flatMap((state, place) => streamsIn(state).map((stream) => ({ ...stream, state: place }))),
  };
}

export function streamsOn({ streams }: Pick<MarkovModulated, "streams">, line: number): Stream[] {
  return streams.filter(({ lines }) => lines.includes(line));
}

/** One line on its own. Each event brings it one claim, so the dependence within an event no longer shows. */
export function marginalOf(form: MarkovModulated, line: number): MarkovModulated {
  const { environment, premiums, transfer: _, streams, ...others } = form;
  noOtherFields(others);
  return {
    environment,
    premiums: premiums.map((all) => [all[line]]),
    transfer: 0,
    streams: streamsOn({ streams }, line)
      .filter(({ claim }) => claim.max > 0)
      .map((stream) => ({ ...stream, lines: [0], structure: stream.isPerEvent ? INDEPENDENT : stream.structure })),
  };
}

export const CHANGING_ENVIRONMENT = unmetAssumption("an environment that does not change");

/** One line in one state, with its streams pooled into one. Unless `keepsCauses`, equal claims are one part of the pool. */
export function pooledOf(form: MarkovModulated, keepsCauses: boolean): MarkovRenewal | Decline {
  // One line has no other to transfer to.
  const { environment, premiums, transfer: _, streams, ...others } = form;
  noOtherFields(others);
  if (lineCount(form) > 1) return new Decline("family", "a single line of business");
  if (environment.size > 1) return CHANGING_ENVIRONMENT;
  if (streams.length > 1 && !streams.every(hasIndependentEvents)) return unmetAssumption("independent amounts");

  const parts = new Map<string | number, { claim: Distribution; rate: number; index: number }>();
  for (const { claim, rate, cause } of streams) {
    const key = keepsCauses || streams.length === 1 ? cause : claim.key();
    parts.set(key, { claim, rate: rate + (parts.get(key)?.rate ?? 0), index: cause });
  }
  // A line that no stream hits is one whose claims are all 0.
  const causes = parts.size > 0 ? [...parts.values()] : [{ claim: atomic([0], [1]), rate: 1, index: 0 }];
  const rates = causes.map(({ rate }) => rate);
  const claim = mix(
    rates,
    causes.map((cause) => cause.claim),
  );
  return {
    ...ONE_STATE,
    premium: premiums[0][0],
    wait: exponentialDistribution(sum(rates)),
    thresholds: [],
    classes: [{ claim, structure: streams.length === 1 ? streams[0].structure : INDEPENDENT, causes }],
    gauge: undefined,
  };
}

/** The other way round: a reduced Markov renewal form as a single stream. */
export function singleStreamOf(form: MarkovRenewal): MarkovModulated | Decline {
  // With one class of claims, the bands, the states and the gauge decide nothing.
  const {
    premium,
    wait,
    classes,
    thresholds: _,
    stateCount: _s,
    nextState: _n,
    classOf: _c,
    gauge: _g,
    ...others
  } = form;
  noOtherFields(others);
  const rate = wait.exponentialRate;
  if (!rate || classes.length > 1)
    return new Decline("family", "exponential waits with claims that do not depend on the waits");
  const [{ claim, structure }] = classes;
  return {
    environment: CONSTANT_ENVIRONMENT,
    premiums: [[premium]],
    transfer: 0,
    streams: [{ rate, state: 0, cause: 0, lines: [0], claim, structure, isPerEvent: false, dependenceKey: "" }],
  };
}

export function markovModulatedProcess(form: MarkovModulated): Process {
  const { environment, premiums, transfer, streams, ...others } = form;
  noOtherFields(others);
  const { size, rates, initial } = environment;
  // In each state, an event is either a move to one of the states or a claim from one of the state's streams.
  const states = premiums.map((_, state) => {
    const own = [...streams.keys()].filter((i) => streams[i].state === state);
    const eventRates = [...rates.subarray(state * size, (state + 1) * size), ...own.map((i) => streams[i].rate)];
    return { own, total: sum(eventRates), pick: aliasSampler(eventRates) };
  });
  const pickFirst = aliasSampler(initial);
  return {
    premiums,
    transfer,
    classes: streams,
    isDiscreteTime: false,
    hasFixedWaits: false,
    hasZeroWaits: false,
    waitCost: 2,
    events: (horizon) =>
      expectedEvents(
        environment,
        states.map(({ total }) => total),
        horizon,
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
          const { own, total, pick } = states[next];
          const event = pick(random);
          this.state = next;
          if (event < size) next = event;
          this.cause = event < size ? NO_CLAIM : own[event - size];
          return random.exponential() / total;
        },
      };
    },
  };
}
