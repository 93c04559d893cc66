/** The earthquake and flood models of Biard, Lefèvre, Loisel and Nagaraja, section 3. They differ only in their gauge. */
import { z } from "zod";
import { magnitude, record, wholeNumber } from "../checks/fields.js";
import { noOtherFields } from "../checks/no-other-fields.js";
import { withKind } from "../checks/with-kind.js";
import { distributionOf, type Law, lawSchema } from "../distributions/index.js";
import { type Arrivals, arrivalFields, arrivalHints, classesOf } from "./arrivals.js";
import { type Gauge, levelAfter } from "./forms/gauge.js";
import { formsOfMarkovRenewal } from "./forms/index.js";
import { thresholdFor } from "./forms/markov-renewal.js";
import type { ModelKind } from "./kind.js";

const MAX_RUN = 1_000_000;

/** The band of the waits from the threshold on. */
const LONG = 1;

/** An earthquake or a flood model. A gauge counts long or short waits in a row, and the claim that fills it is severe. */
export interface GaugeModel extends Arrivals {
  /** Long waits fill the gauge of an earthquake model, and short waits that of a flood model. */
  kind: "earthquake" | "flood";
  /** A wait is long if it is this or more, and short otherwise. */
  threshold: number;
  /** How many waits in a row fill the gauge. It is a whole number from 1. */
  run: number;
  /** The distribution of every claim that is not severe. */
  ordinary: Law;
  /** The distribution of the claim that fills the gauge. */
  severe: Law;
}

/** A model in which the claim that ends `run` long waits in a row is severe, after which the count starts again. */
export interface EarthquakeModel extends GaugeModel {
  /** Says which model this is. */
  kind: "earthquake";
}

/** A model in which the claim that ends the `run`-th short wait in a row is severe, once in each streak of short waits. */
export interface FloodModel extends GaugeModel {
  /** Says which model this is. */
  kind: "flood";
}

/**
 * The earthquake model, in which strain builds up while all is quiet. The claim that ends `run` long waits in a row is
 * severe, and the count then starts again. Every other claim is ordinary.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const model = earthquake({ premium: 2, wait: unit, threshold: 1, run: 2, ordinary: unit, severe: lomax({ shape: 3, scale: 8 }) });
 * severeCount(model, { horizon: 10, count: 0 }); // { value: 0.37687..., ... }
 */
export function earthquake(fields: Omit<EarthquakeModel, "kind">): EarthquakeModel {
  return withKind("earthquake", fields);
}

/**
 * The flood model, in which events in quick succession saturate the ground. The claim that ends the `run`-th short wait
 * in a row is severe. Every other claim is ordinary, and only a long wait starts the count again.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const model = flood({ premium: 2, wait: unit, threshold: 0.5, run: 3, ordinary: unit, severe: lomax({ shape: 3, scale: 8 }) });
 * severeCount(model, { horizon: 10, count: 0 }); // { value: 0.66742..., ... }
 */
export function flood(fields: Omit<FloodModel, "kind">): FloodModel {
  return withKind("flood", fields);
}

/** @internal */
export function gaugeKind(kind: GaugeModel["kind"], filledBy: Gauge["filledBy"]): ModelKind<GaugeModel> {
  const rule = { threshold: magnitude, run: wholeNumber(1, MAX_RUN) };
  return {
    schema: record(
      { kind: z.literal(kind), ...arrivalFields, ...rule, ordinary: lawSchema, severe: lawSchema },
      arrivalHints,
    ),
    forms({ kind: _, premium, wait: law, threshold, run, ordinary, severe, dependence, ...others }) {
      noOtherFields(others);
      const wait = distributionOf(law);
      const gauge: Gauge = { filledBy, threshold: thresholdFor(wait, threshold), run };
      // The state is the gauge's level. A full gauge is as good as empty in an earthquake model, and stays full in a flood.
      const stateCount = filledBy === "long" ? run : run + 1;
      return formsOfMarkovRenewal({
        premium,
        wait,
        thresholds: [gauge.threshold],
        classes: classesOf([ordinary, severe], dependence),
        stateCount,
        nextState: (state, band) => Math.min(levelAfter(gauge, state, band === LONG), run) % stateCount,
        classOf: (state, band) => Number(levelAfter(gauge, state, band === LONG) === run),
        gauge,
      });
    },
  };
}
