/** The table of solvers. The first one of the wanted method that takes a problem answers it, so the order matters. */
import { cramerLundberg, markovCramerLundberg } from "./asymptotic/cramer-lundberg.js";
import { embrechtsVeraverbeke, markovEmbrechtsVeraverbeke } from "./asymptotic/embrechts-veraverbeke.js";
import { integratedTail } from "./asymptotic/integrated-tail.js";
import { multivariateRegularVariation } from "./asymptotic/lines/solver.js";
import { modulatedBigJump, singleBigJump } from "./asymptotic/single-big-jump.js";
import { totalSurplusFormula } from "./asymptotic/total-surplus.js";
import { commonFactor, modulatedCommonFactor } from "./exact/common-factor/solvers.js";
import { commonValue } from "./exact/common-value.js";
import { frailtyMixture } from "./exact/compound-binomial/frailty-mixture.js";
import { discreteRecursion } from "./exact/compound-binomial/solver.js";
import { fourierInRed, pollaczekKhinchine, seal } from "./exact/compound-poisson/solvers.js";
import { renewalEquations } from "./exact/finite-time/solver.js";
import { lineByLine, totalSurplus } from "./exact/lines.js";
import { lundbergEquation, markovLundbergEquation } from "./exact/lundberg-equation.js";
import {
  ladderMatrix,
  ladderMatrixByCause,
  markovLadderMatrix,
  markovLadderMatrixByCause,
} from "./exact/phase-type/solvers.js";
import { poissonSpacings, printedSpacings, renewalCounts } from "./exact/severe-count/solvers.js";
import { certainRuin, equalSplit, neverRedWhileSolvent, sureOutcome, zeroHorizon } from "./exact/trivial.js";
import { markovWienerHopf, wienerHopf } from "./exact/wiener-hopf/solvers.js";
import { monteCarlo } from "./simulation/solver.js";
import type { Solver } from "./solver.js";

export const SOLVERS: readonly Solver[] = [
  zeroHorizon,
  equalSplit,
  neverRedWhileSolvent,
  sureOutcome,
  certainRuin,
  lundbergEquation,
  ladderMatrix,
  ladderMatrixByCause,
  markovLundbergEquation,
  markovLadderMatrix,
  markovLadderMatrixByCause,
  pollaczekKhinchine,
  wienerHopf,
  markovWienerHopf,
  seal,
  renewalEquations,
  fourierInRed,
  commonValue,
  commonFactor,
  modulatedCommonFactor,
  totalSurplus,
  lineByLine,
  discreteRecursion,
  frailtyMixture,
  printedSpacings,
  poissonSpacings,
  renewalCounts,

  cramerLundberg,
  embrechtsVeraverbeke,
  markovCramerLundberg,
  markovEmbrechtsVeraverbeke,
  singleBigJump,
  modulatedBigJump,
  multivariateRegularVariation,
  totalSurplusFormula,
  integratedTail,

  monteCarlo,
];
