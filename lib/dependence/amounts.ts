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

/**
 * The dependence among claim amounts that all have one distribution function F, as plain data. A copula C is that of
 * their distribution functions: P(X₁ ≤ x₁, ..., Xₙ ≤ xₙ) = C(F(x₁), ..., F(xₙ)). In a `mixture`, one of the parts is
 * drawn once, and applies to all the amounts.
 */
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

/** @internal What the solvers need of a dependence that has passed `dependenceSchema`. */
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
