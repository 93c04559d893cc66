/** The total of several claims with one distribution, when they are all equal and when they are independent. */
import { atomic } from "./atomic.js";
import type { Atom, Distribution, Piece } from "./distribution.js";
import { gammaDistribution } from "./gamma.js";
import { phaseTypeDistribution } from "./phase-type.js";
import { MAX_PHASES, phasesInSeries } from "./phases.js";

/** The most pairs of atoms that one convolution may add up. */
const MAX_PAIRS = 200_000;

/** The distribution of `factor` times X. */
export function multipleOf(base: Distribution, factor: number): Distribution {
  if (factor === 1) return base;
  const { cumulant, phases, exponentialRate } = base;
  const stretch = ({ value, weight }: Atom): Atom => ({ value: value * factor, weight });
  const perUnit = (rate: number): number => rate / factor;
  return {
    key: () => `multiple ${factor} (${base.key()})`,
    min: base.min * factor,
    max: base.max * factor,
    mean: base.mean * factor,
    variance: () => base.variance() * factor ** 2,
    tailIndex: base.tailIndex,
    abscissa: perUnit(base.abscissa),
    exponentialRate: exponentialRate && perUnit(exponentialRate),
    cumulant: cumulant && ((r) => cumulant(r * factor)),
    // Dividing by the factor may leave x just short of the atom that it stands on.
    survival: (x) => base.survival(base.atomsTiedWith(x / factor).at(-1)?.value ?? x / factor),
    cdf: (x) => base.cdf(base.atomsTiedWith(x / factor).at(-1)?.value ?? x / factor),
    inverseSurvival: (p) => base.inverseSurvival(p) * factor,
    sample: (random) => base.sample(random) * factor,
    costs: base.costs,
    atoms: () => base.atoms().map(stretch),
    pieces: base.pieces.map((piece) => multipleOfPiece(piece, factor)),
    hasAtoms: base.hasAtoms,
    atomsTiedWith: (x) => base.atomsTiedWith(x / factor).map(stretch),
    phases: phases && {
      count: phases.count,
      build: () => {
        const chain = phases.build();
        return { ...chain, rates: chain.rates.map(perUnit), exits: chain.exits.map(perUnit) };
      },
    },
  };
}

function multipleOfPiece({ weight, min, max, survival, cdf, density, variable }: Piece, factor: number): Piece {
  const { logValue } = variable;
  return {
    weight,
    min: min * factor,
    max: max * factor,
    survival: (x) => survival(x / factor),
    cdf: (x) => cdf(x / factor),
    density: (x) => density(x / factor) / factor,
    variable: {
      ...variable,
      value: (z) => variable.value(z) * factor,
      logValue: logValue && ((z) => logValue(z) + Math.log(factor)),
      coordinate: (x) => variable.coordinate(x / factor),
    },
  };
}

/**
 * The distribution of the sum of `count` independent copies. It is known for gamma and phase-type distributions, and
 * for those with few values. For any other there is nothing.
 */
export function independentSum(base: Distribution, count: number): Distribution | undefined {
  if (count === 1) return base;
  if (base.exponentialRate) return gammaDistribution(count, base.exponentialRate);
  if (base.convolutionPower) return base.convolutionPower(count);
  if (base.phases && count * base.phases.count <= MAX_PHASES)
    return phaseTypeDistribution(phasesInSeries(base.phases.build(), count));
  if (base.pieces.length > 0 || base.max === Infinity) return undefined;

  const atoms = base.atoms();
  let total = base;
  for (let copies = 1; copies < count; copies++) {
    const before = total.atoms();
    if (before.length * atoms.length > MAX_PAIRS) return undefined;
    total = atomic(
      before.flatMap((first) => atoms.map(({ value }) => first.value + value)),
      before.flatMap((first) => atoms.map(({ weight }) => first.weight * weight)),
    );
  }
  return total;
}
