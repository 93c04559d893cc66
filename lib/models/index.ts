/** Every model, by its `kind`. */
import type { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { type DiscreteModel, discreteSchema } from "./discrete.js";

/** An insurer's surplus process, as plain data. */
export type Model = DiscreteModel;

/** @internal */
export const modelSchema: z.ZodType<Model> = oneOf("kind", { discrete: discreteSchema });
