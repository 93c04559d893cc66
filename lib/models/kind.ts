import type { z } from "zod";
import type { Forms } from "./forms/index.js";

/** All about one `kind` of model: how its data is checked, and which forms it takes. */
export interface ModelKind<Data> {
  schema: z.ZodType<Data>;
  /** It names every field of the model, which `noOtherFields` enforces. */
  forms(model: Data): Forms;
}
