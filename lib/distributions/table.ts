/** The table of the distributions that are not made of other ones. The compiler keeps the type and the table in step. */
import { type Burr, burrFamily } from "./burr.js";
import { type Constant, constantFamily } from "./constant.js";
import { type Discrete, discreteFamily } from "./discrete.js";
import type { DistributionFamily } from "./distribution.js";
import { type Empirical, empiricalFamily } from "./empirical.js";
import { type Exponential, exponentialFamily } from "./exponential.js";
import { type Gamma, gammaFamily } from "./gamma.js";
import { type GeneralizedPareto, generalizedParetoFamily } from "./generalized-pareto.js";
import { type Geometric, geometricFamily } from "./geometric.js";
import { type Loggamma, loggammaFamily } from "./loggamma.js";
import { type Lognormal, lognormalFamily } from "./lognormal.js";
import { type Lomax, lomaxFamily } from "./lomax.js";
import { type Pareto, paretoFamily } from "./pareto.js";
import { type PhaseType, phaseTypeFamily } from "./phase-type.js";
import { type Uniform, uniformFamily } from "./uniform.js";
import { type Weibull, weibullFamily } from "./weibull.js";

/** A distribution that is given by its parameters alone, as plain data. */
export type BasicLaw =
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
  | Pareto
  | PhaseType
  | Uniform
  | Weibull;

/** @internal */
export const BASIC_FAMILIES: { [Data in BasicLaw as Data["kind"]]: DistributionFamily<Data> } = {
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
  pareto: paretoFamily,
  "phase-type": phaseTypeFamily,
  uniform: uniformFamily,
  weibull: weibullFamily,
};
