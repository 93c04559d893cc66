/** Every dependence between amounts, by its `kind`. */
import { z } from "zod";
import { oneOf } from "../checks/fields.js";
import type { Mixture } from "../distributions/law.js";
import { mixtureSchema } from "../distributions/mixture.js";
import { type Bll, bllSchema, bllStructure } from "./bll.js";
import { copulaSchemas } from "./copulas.js";
import { COMONOTONIC, type Comonotonic, extremeSchemas, INDEPENDENT, type Independent } from "./extremes.js";
import { type Gaussian, gaussianSchema, gaussianStructure } from "./gaussian.js";
import type { Gumbel } from "./gumbel.js";
import { gumbelStructure } from "./gumbel-amounts.js";
import { mixedStructure } from "./mixture.js";
import { type Partition, partitionSchema, partitionStructure } from "./partition.js";
import { type Spectral, spectralSchema, spectralStructure } from "./spectral.js";
import type { DependenceStructure } from "./structure.js";

/** How amounts with one law depend on each other. */
export type Dependence =
  Independent | Comonotonic | Bll | Gaussian | Gumbel | Partition | Spectral | Mixture<Dependence>;

/** @internal */
export const dependenceSchema: z.ZodType<Dependence> = oneOf("kind", {
  ...extremeSchemas,
  bll: bllSchema,
  gaussian: gaussianSchema,
  gumbel: copulaSchemas.gumbel,
  partition: partitionSchema,
  spectral: spectralSchema,
  mixture: mixtureSchema(z.lazy(() => dependenceSchema)),
});

/** @internal The meaning of a dependence that has passed `dependenceSchema`. */
export function structureOf(dependence: Dependence = { kind: "independent" }): DependenceStructure {
  switch (dependence.kind) {
    case "independent":
      return INDEPENDENT;
    case "comonotonic":
      return COMONOTONIC;
    case "bll":
      return bllStructure(dependence);
    case "gaussian":
      return gaussianStructure(dependence);
    case "gumbel":
      return gumbelStructure(dependence);
    case "partition":
      return partitionStructure(dependence);
    case "spectral":
      return spectralStructure(dependence);
    case "mixture":
      return mixedStructure(dependence.weights, dependence.parts.map(structureOf));
  }
}
