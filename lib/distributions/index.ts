/** From the plain data of any distribution to its checks and its meaning. */
import { z } from "zod";
import { oneOf } from "../checks/fields.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import type { Law } from "./law.js";
import { mixtureFamily } from "./mixture.js";
import { BASIC_FAMILIES } from "./table.js";
import { truncatedFamily } from "./truncated.js";

export type { Law };

const families = {
  ...BASIC_FAMILIES,
  mixture: mixtureFamily,
  truncated: truncatedFamily,
} satisfies Record<Law["kind"], unknown> as Record<Law["kind"], DistributionFamily<Law, Law>>;

const inner: z.ZodType<Law> = z.lazy(() => lawSchema);
const kinds = (Object.keys(families) as Law["kind"][]).sort();

/** @internal */
export const lawSchema: z.ZodType<Law> = oneOf(
  "kind",
  Object.fromEntries(kinds.map((kind) => [kind, families[kind].schema(inner, distributionOf)])),
);

/** @internal The meaning of data that has passed `lawSchema`. */
export function distributionOf(law: Law): Distribution {
  return families[law.kind].distribution(law, distributionOf);
}

/** @internal The data of `factor` times X. There is none for a geometric or a loggamma distribution. */
export function rescale(law: Law, factor: number): Law | undefined {
  return families[law.kind].rescale(law, factor, rescale);
}
