/** What a release has exported stays exported. Add to these lists at each release, and never take from them. */
import { expect, test } from "vitest";
import { exportsOf } from "./support/exports.js";

const RELEASED = {
  ruinlab: `
    AllocationOptions Answer Bll Burr Clayton ClosedForm CoefficientOptions Comonotonic Complex ComputeOptions
    Constant Copula CountOptions Dependence Discrete DiscreteModel Empirical Estimator Exponential Figure
    FigureOptions Frank Gamma GaugeModel Gaussian GeneralizedPareto Geometric Gumbel Independent LadderMatrix
    LargeDeviations Law LiveOptions Loggamma Lognormal Lomax Markov Method Mixture Model ModulatedModel
    MultilineModel Notion Occurrence Pareto Partition PartitionNode PathOptions PenaltyOptions PhaseType
    PrintedTable RedOptions Refusal RenewalModel Request ReserveOptions RuinExpansion RuinOptions SamplePath
    Series Shock Slider Spectral Table TableOptions Term ThresholdModel TransformOptions Truncated Uniform Weibull
    adjustmentCoefficient allocation areaInRed areaInRedBound bll burr characteristicFunction clayton comonotonic
    compare compute constant deficitLaw discrete discreteClosedForm empirical exponential extremalLaws figure
    frank gamma gaussian generalizedPareto geometric gerberShiu gumbel inRuinSet independent kendallTau
    kwanYangEquation ladderMatrix largeDeviations live loggamma lognormal lomax lundbergBound markov markovLimit
    maximize mixture occupationMoments panels pareto partition partitionTree phaseType range requiredReserve
    ruinByCause ruinExpansion ruinProbability ruinTransform samplePath severeCount show spectral stirlingNumbers
    table tailCoefficient thetaFromTau timeInRed toCsv truncated uniform weibull`,
  "ruinlab/claims": `
    AssessOptions Assessment Claims Fit FitOptions ReadOptions Report ReportOptions assessClaims fitClaims
    hillPlot meanExcessPlot qqPlot readClaims reportSections writeReport`,
  "ruinlab/frames": `
    toDataFrame`,
  "ruinlab/printed": `
    heilpern spacings thesis thorinWikstad`,
};

test.each(Object.entries(RELEASED))("%s still exports every released name", (entryPoint, released) => {
  const names = exportsOf(entryPoint).map(({ name }) => name);
  expect(released.match(/\S+/g).filter((name) => !names.includes(name))).toEqual([]);
});
