/** Every law, by its `kind`. */
import { z } from "zod";
import { oneOf } from "../checks/fields.js";
import { type Burr, burrFamily } from "./burr.js";
import { type Constant, constantFamily } from "./constant.js";
import { type Discrete, discreteFamily } from "./discrete.js";
import type { Distribution, DistributionFamily } from "./distribution.js";
import { type Empirical, empiricalFamily } from "./empirical.js";
import { type Exponential, exponentialFamily } from "./exponential.js";
import { type Gamma, gammaFamily } from "./gamma.js";
import { type GeneralizedPareto, generalizedParetoFamily } from "./generalized-pareto.js";
import { type Geometric, geometricFamily } from "./geometric.js";
import { type Loggamma, loggammaFamily } from "./loggamma.js";
import { type Lognormal, lognormalFamily } from "./lognormal.js";
import { type Lomax, lomaxFamily } from "./lomax.js";
import { type Mixture, mixtureFamily } from "./mixture.js";
import { type Pareto, paretoFamily } from "./pareto.js";
import { type PhaseType, phaseTypeFamily } from "./phase-type.js";
import { type Truncated, truncatedFamily } from "./truncated.js";
import { type Uniform, uniformFamily } from "./uniform.js";
import { type Weibull, weibullFamily } from "./weibull.js";

/** The law of an amount or a wait, as plain data. */
export type Law =
  | Burr
  | Constant
  | Discrete
  | Empirical
  | Exponential
  | Gamma
  | GeneralizedPareto
  | Geometric
  | Loggamma
  | Lognormal
  | Lomax
  | Mixture<Law>
  | Pareto
  | PhaseType
  | Truncated<Law>
  | Uniform
  | Weibull;

const families = {
  burr: burrFamily,
  constant: constantFamily,
  discrete: discreteFamily,
  empirical: empiricalFamily,
  exponential: exponentialFamily,
  gamma: gammaFamily,
  "generalized-pareto": generalizedParetoFamily,
  geometric: geometricFamily,
  loggamma: loggammaFamily,
  lognormal: lognormalFamily,
  lomax: lomaxFamily,
  mixture: mixtureFamily,
  pareto: paretoFamily,
  "phase-type": phaseTypeFamily,
  truncated: truncatedFamily,
  uniform: uniformFamily,
  weibull: weibullFamily,
} satisfies Record<Law["kind"], unknown> as Record<Law["kind"], DistributionFamily<Law, Law>>;

const inner: z.ZodType<Law> = z.lazy(() => lawSchema);

/** @internal */
export const lawSchema: z.ZodType<Law> = oneOf(
  "kind",
  Object.fromEntries(Object.entries(families).map(([kind, family]) => [kind, family.schema(inner, distributionOf)])),
);

/** @internal The meaning of a law that has passed `lawSchema`. */
export function distributionOf(law: Law): Distribution {
  return families[law.kind].distribution(law, distributionOf);
}
