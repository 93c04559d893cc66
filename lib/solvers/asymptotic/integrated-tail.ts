/**
 * The expected time and area in red at a large reserve, line by line (Biard's thesis, sections 3.3 and 3.4). With heavy
 * tails they are integrals of the claims' tail, as in Theorem 3.3.8. For a Pareto distribution these equal the forms with
 * u P(X > u) in 3.3.5, 3.3.7 and 3.4.3. With light tails and an infinite horizon they are integrals of C e^-Ru.
 */
import { allOrDecline, Decline, NOT_SPECIAL_CASE, unlessDeclined, unmetAssumption } from "../../checks/decline.js";
import { excessMoment } from "../../distributions/expectation.js";
import { accruedOccupation } from "../../models/environment.js";
import { formsOfMarkovModulated } from "../../models/forms/index.js";
import {
  hasIndependentEvents,
  type MarkovModulated,
  marginalOf,
  type Stream,
} from "../../models/forms/markov-modulated.js";
import { type CurveFunction, formulaCurve } from "../../numerics/estimate.js";
import { sum } from "../../numerics/sum.js";
import { sumOverLines } from "../line-curves.js";
import { cramerConstantUnlessNearPole, lundbergRoot, unlessCoefficientExists } from "../lundberg.js";
import { equalTimes } from "../optimisers/equal-times.js";
import type { RedOrder } from "../problems.js";
import { servesInRed } from "../ruin-curves.js";
import type { DirectSolver } from "../solver.js";
import { withHeaviestTail } from "./heaviest.js";

export const integratedTail: DirectSolver<"markovModulated"> = {
  name: "integrated-tail",
  method: "asymptotic",
  form: "markovModulated",
  horizon: "any",
  assumes:
    "Over a finite horizon, heavy tails whose large claims come one at a time. Over an infinite one, no environment and independent events. For an allocation: the criterion `area-in-red`",
  algorithm:
    "Integrals of the claims' tail at u, or of C exp(-Ru) for a light tail. An allocation follows the thesis's rule if one regularly varying tail is the heaviest, and otherwise equates the times",
  accuracy: "first order",
  serves: {
    ...servesInRed((form, order, { horizon, shares }) =>
      unlessDeclined(formulasByLine(form, order, horizon), (lines) => sumOverLines(lines, shares)),
    ),
    allocation(form, { criterion, horizon, reserve, scale }) {
      if (criterion === "ruin-probability") return NOT_SPECIAL_CASE;
      if (criterion === "time-in-red")
        return new Decline("option", 'the criterion "area-in-red" or "ruin-probability"');
      return unlessDeclined(formulasByLine(form, 1, horizon), (times) =>
        unlessDeclined(sharesByRule(times, reserve, horizon), (byRule) => () => {
          const value = byRule ?? equalTimes(times, reserve, scale).shares;
          return { value, error: value.map(() => 0), warnings: [] };
        }),
      );
    },
  },
};

interface LineFormula extends CurveFunction {
  /** That of the line's heaviest tail. It is `Infinity` unless that tail is regularly varying. */
  tailIndex: number;
}

const isHeavy = (streams: Stream[]): boolean => streams.some(({ claim }) => claim.abscissa === 0);

function formulasByLine(form: MarkovModulated, order: RedOrder, horizon: number): LineFormula[] | Decline {
  const lines = form.premiums[0].map((_, line) => marginalOf(form, line));
  if (horizon === Infinity) return allOrDecline(lines.map((line) => ultimateFormula(line, order)));

  if (!form.streams.every((stream) => hasIndependentEvents(stream) || stream.structure.isTailIndependent))
    return unmetAssumption("large claims that come one at a time");
  const exposures = form.environment.initial.map((_, state) => accruedOccupation(form.environment, state, horizon));
  const met = lines.map(({ streams }) => streams.filter(({ state }) => exposures[state] > 0));
  if (met.some((streams) => streams.length > 0 && !isHeavy(streams)))
    return unmetAssumption("heavy tails over a finite horizon", "use areaInRedBound for an upper bound");
  return met.map((streams) => heavyTailFormula(streams, exposures, order - 1));
}

/** The sum of rate × `factors[state]` × the tail integrated `times` times, over the streams with the heaviest tail. */
function heavyTailFormula(streams: Stream[], factors: number[], times: number): LineFormula {
  const heaviest = withHeaviestTail(streams);
  const formula = (u: number): number =>
    sum(heaviest.map(({ rate, state, claim }) => rate * factors[state] * excessMoment(claim, u, times)));
  return { tailIndex: heaviest[0]?.claim.tailIndex ?? Infinity, at: formulaCurve(formula), warnings: [] };
}

function ultimateFormula(line: MarkovModulated, order: RedOrder): LineFormula | Decline {
  const forms = formsOfMarkovModulated(line);
  const poisson = forms.compoundPoisson();
  if (poisson instanceof Decline) return poisson;
  const { meanGain, rate } = poisson;
  // A line with the compound Poisson form reduces to one state.
  const { streams } = forms.markovModulated() as MarkovModulated;
  if (streams.length === 0 || isHeavy(streams))
    return heavyTailFormula(streams, [meanGain ** -2 * rate ** -2], order + 1);
  const declined = unlessCoefficientExists(poisson);
  if (declined) return declined;
  const root = lundbergRoot(poisson);
  return unlessDeclined(cramerConstantUnlessNearPole(poisson, root), (constant) => ({
    tailIndex: Infinity,
    at: formulaCurve((u) => (constant * Math.exp(-root.value * u)) / (meanGain * rate * root.value ** order)),
    warnings: [],
  }));
}

/**
 * Theorems 3.4.2 and 3.4.5, for any number of lines. Suppose that all tails are regularly varying and that one line has the
 * heaviest. Each other line then gets the share at which its time in red equals that of the heaviest line with the whole
 * reserve, and the heaviest gets the rest. In any other case there is no rule.
 */
function sharesByRule(times: LineFormula[], reserve: number, horizon: number): number[] | Decline | undefined {
  const indices = times.map(({ tailIndex }) => tailIndex);
  const heaviest = indices.indexOf(Math.min(...indices));
  if (indices.includes(Infinity) || indices.lastIndexOf(indices[heaviest]) !== heaviest) return undefined;
  const atWhole = times.map(({ at }) => at(Float64Array.of(reserve)).value[0]);
  if (Math.min(...atWhole) === 0)
    return unmetAssumption("tails at this reserve that are within the range of a double", "use a smaller reserve");
  // The time in red falls like the reserve to the power of the tail index, less 2 over an infinite horizon.
  const shares = atWhole.map((time, i) =>
    i === heaviest ? 0 : (time / atWhole[heaviest]) ** (1 / (indices[i] - (horizon < Infinity ? 0 : 2))),
  );
  if (sum(shares) < 1) return shares.with(heaviest, 1 - sum(shares));
  return unmetAssumption("a reserve large enough for the rule to leave the riskiest line a share");
}
