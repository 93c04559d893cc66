/**
 * The earthquake and flood models of Biard, Lefèvre, Loisel and Nagaraja, section 3. A gauge counts long or short waits
 * in a row, and the claim that fills it is severe. A wait equal to the threshold is long.
 */
import { z } from "zod";
import { magnitude, record, wholeNumber } from "../checks/fields.js";
import { type Law, lawSchema } from "../distributions/index.js";
import type { Process } from "./process.js";
import { type Arrivals, arrivalFields, arrivalHints, arrivalProcess } from "./renewal.js";

const LONGEST_RUN = 1_000_000;

export interface GaugeModel extends Arrivals {
  /**
   * In an earthquake model, the claim that ends `run` long waits in a row is severe, and the gauge empties.
   * In a flood model, the claim that ends the `run`-th short wait in a row is severe, and only a long wait empties it.
   */
  kind: "earthquake" | "flood";
  threshold: number;
  run: number;
  ordinary: Law;
  severe: Law;
}

/** @internal What decides which claims are severe. */
export type Gauge = Pick<GaugeModel, "kind" | "threshold" | "run">;

/** @internal */
export function gaugeSchema(kind: GaugeModel["kind"]): z.ZodType<GaugeModel> {
  const rule = { threshold: magnitude, run: wholeNumber(1, LONGEST_RUN) };
  return record(
    { kind: z.literal(kind), ...arrivalFields, ...rule, ordinary: lawSchema, severe: lawSchema },
    arrivalHints,
  );
}

/** @internal The gauge's level after a wait. The claim is severe if that level is `run`. */
export function levelAfter({ kind, run }: Gauge, level: number, isLong: boolean): number {
  if (kind === "earthquake") return isLong ? (level % run) + 1 : 0;
  return isLong ? 0 : Math.min(level, run) + 1;
}

/** @internal */
export function gaugeProcess(model: GaugeModel): Process {
  return arrivalProcess(model, [model.ordinary, model.severe], () => {
    let level = 0;
    return (wait) => {
      level = levelAfter(model, level, wait >= model.threshold);
      return level === model.run ? 1 : 0;
    };
  });
}
