/** All that the entry point `ruinlab` exports, except `compute`, which differs between Node and the browser. */
export { Refusal } from "./checks/refusal.js";
export type { Dependence } from "./dependence/amounts.js";
export { type Bll, bll } from "./dependence/bll.js";
export { type Clayton, clayton } from "./dependence/clayton.js";
export { type Copula, kendallTau, thetaFromTau } from "./dependence/copulas.js";
export { extremalLaws } from "./dependence/extremal.js";
export { type Comonotonic, comonotonic, type Independent, independent } from "./dependence/extremes.js";
export { type Frank, frank } from "./dependence/frank.js";
export { type Gaussian, gaussian } from "./dependence/gaussian.js";
export { type Gumbel, gumbel } from "./dependence/gumbel.js";
export { type Markov, markov } from "./dependence/markov.js";
export type { Occurrence } from "./dependence/occurrence.js";
export { type Partition, partition } from "./dependence/partition.js";
export { type PartitionNode, partitionTree } from "./dependence/partition-tree.js";
export { type Spectral, spectral } from "./dependence/spectral.js";
export { clearOutput } from "./display/clear-output.js";
export { compare, type PrintedTable } from "./display/compare.js";
export { type Figure, type FigureOptions, figure, type Series } from "./display/figure.js";
export { input } from "./display/input.js";
export { type LiveOptions, live, type Slider } from "./display/live.js";
export { panels } from "./display/panels.js";
export { show } from "./display/show.js";
export { type Table, type TableOptions, table } from "./display/table.js";
export { toCsv } from "./display/table-formats.js";
export { type Burr, burr } from "./distributions/burr.js";
export { type Constant, constant } from "./distributions/constant.js";
export { type Discrete, discrete } from "./distributions/discrete.js";
export { type Empirical, empirical } from "./distributions/empirical.js";
export { type DistributionView, distribution } from "./distributions/evaluate.js";
export { type Exponential, exponential } from "./distributions/exponential.js";
export { type Gamma, gamma } from "./distributions/gamma.js";
export { type GeneralizedPareto, generalizedPareto } from "./distributions/generalized-pareto.js";
export { type Geometric, geometric } from "./distributions/geometric.js";
export type { Law } from "./distributions/index.js";
export type { Mixture, Truncated } from "./distributions/law.js";
export { type Loggamma, loggamma } from "./distributions/loggamma.js";
export { type Lognormal, lognormal } from "./distributions/lognormal.js";
export { type Lomax, lomax } from "./distributions/lomax.js";
export { mixture } from "./distributions/mixture.js";
export { type Pareto, pareto } from "./distributions/pareto.js";
export { type PhaseType, phaseType } from "./distributions/phase-type.js";
export { truncated } from "./distributions/truncated.js";
export { type Uniform, uniform } from "./distributions/uniform.js";
export { type Weibull, weibull } from "./distributions/weibull.js";
export { compoundBinomial, type DiscreteModel } from "./models/discrete.js";
export { type EarthquakeModel, earthquake, type FloodModel, flood, type GaugeModel } from "./models/gauge.js";
export type { Model } from "./models/index.js";
export { type ModulatedModel, modulated } from "./models/modulated.js";
export { type MultilineModel, multiline, type Shock } from "./models/multiline.js";
export { cramerLundberg, type RenewalModel, renewal } from "./models/renewal.js";
export type { Notion } from "./models/ruin-set.js";
export { type ThresholdModel, threshold } from "./models/threshold.js";
export type { Complex } from "./numerics/complex.js";
export { maximize } from "./numerics/maximize.js";
export { range } from "./numerics/range.js";
export { adjustmentCoefficient, lundbergBound } from "./quantities/adjustment-coefficient.js";
export { type AllocationOptions, allocation } from "./quantities/allocation.js";
export type { Answer } from "./quantities/answer.js";
export { areaInRedBound } from "./quantities/area-in-red-bound.js";
export { deficitLaw } from "./quantities/deficit-law.js";
export { type ClosedForm, discreteClosedForm, markovLimit } from "./quantities/discrete-closed-form.js";
export { gerberShiu, type PenaltyOptions } from "./quantities/gerber-shiu.js";
export { areaInRed, type RedOptions, type SolventRedOptions, timeInRed } from "./quantities/in-red.js";
export {
  characteristicFunction,
  kwanYangEquation,
  type LadderMatrix,
  ladderMatrix,
  type RuinExpansion,
  ruinExpansion,
} from "./quantities/ladder-matrix.js";
export { type LargeDeviations, largeDeviations } from "./quantities/large-deviations.js";
export { occupationMoments, stirlingNumbers } from "./quantities/occupation-moments.js";
export type { Penalty } from "./quantities/penalty.js";
export type { Request } from "./quantities/request.js";
export { type ReserveOptions, requiredReserve } from "./quantities/required-reserve.js";
export { ruinByCause } from "./quantities/ruin-by-cause.js";
export { type RuinOptions, ruinProbability } from "./quantities/ruin-probability.js";
export { inRuinSet } from "./quantities/ruin-set.js";
export { ruinTransform, type TransformOptions } from "./quantities/ruin-transform.js";
export type { ComputeOptions } from "./quantities/run-request.js";
export { type PathOptions, samplePath } from "./quantities/sample-path.js";
export { type CountOptions, severeCount } from "./quantities/severe-count.js";
export { type CoefficientOptions, tailCoefficient } from "./quantities/tail-coefficient.js";
export type { Term } from "./solvers/exact/phase-type/expansion.js";
export type { Method } from "./solvers/method.js";
export type { SamplePath } from "./solvers/simulation/sample-path.js";
export type { Estimator } from "./solvers/simulation/values.js";
