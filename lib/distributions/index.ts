/** Every law, by its `kind`. */
import { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { type Constant, constantFamily } from "./constant.js";
import { type Discrete, discreteFamily } from "./discrete.js";
import type { Distribution, Family } from "./distribution.js";
import { type Empirical, empiricalFamily } from "./empirical.js";
import { type Geometric, geometricFamily } from "./geometric.js";
import { type Mixture, mixtureFamily } from "./mixture.js";

/** The law of an amount, as plain data. */
export type Law = Constant | Discrete | Empirical | Geometric | Mixture;

const families = {
  constant: constantFamily,
  discrete: discreteFamily,
  empirical: empiricalFamily,
  geometric: geometricFamily,
  mixture: mixtureFamily,
} satisfies Record<Law["kind"], unknown> as Record<Law["kind"], Family<Law, Law>>;

const inner: z.ZodType<Law> = z.lazy(() => lawSchema);

/** @internal */
export const lawSchema: z.ZodType<Law> = oneOf(
  "kind",
  Object.fromEntries(Object.entries(families).map(([kind, family]) => [kind, family.schema(inner)])),
);

/** @internal The meaning of a law that has passed `lawSchema`. */
export function distributionOf(law: Law): Distribution {
  return families[law.kind].distribution(law, distributionOf);
}
