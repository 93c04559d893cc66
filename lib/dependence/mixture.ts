/** A mixture of copulas (thesis, Proposition 1.4.19): one part is drawn, and applies to all the amounts. */
import { atomic } from "../distributions/atomic.js";
import { aliasSampler } from "../numerics/random.js";
import { normalized, sum } from "../numerics/sum.js";
import { Conditional, factorOf } from "./factor.js";
import type { DependenceStructure } from "./structure.js";

export function mixedStructure(weights: readonly number[], all: DependenceStructure[]): DependenceStructure {
  const parts = all.filter((_, i) => weights[i] > 0);
  const probabilities = normalized(weights.filter((weight) => weight > 0));
  if (parts.every((part) => part === parts[0])) return parts[0];
  const mean = (values: number[]): number => sum(values.map((value, i) => probabilities[i] * value));
  const comonotonicProbability = parts.flatMap((part) => part.comonotonicProbability ?? []);
  const givenFactors = parts.flatMap((part) => part.givenFactors ?? []);
  return {
    tailCoefficient(count, shape) {
      const each = parts.map((part) => part.tailCoefficient(count, shape));
      return { value: mean(each.map(({ value }) => value)), error: mean(each.map(({ error }) => error)) };
    },
    isTailIndependent: parts.every(({ isTailIndependent }) => isTailIndependent),
    comonotonicProbability: comonotonicProbability.length === parts.length ? mean(comonotonicProbability) : undefined,
    spectralMeasure(count, shape) {
      const each = parts.map((part) => part.spectralMeasure(count, shape));
      const weighted = <Item extends { weight: number }>(items: (Item[] | undefined)[]): Item[] =>
        items.flatMap((own = [], i) => own.map((item) => ({ ...item, weight: probabilities[i] * item.weight })));
      return {
        rays: weighted(each.map(({ rays }) => rays)),
        gumbels: weighted(each.map(({ gumbels }) => gumbels)),
        blocks: Array.from({ length: count + 1 }, (_, k) => mean(each.map(({ blocks }) => blocks?.[k] ?? 0))),
      };
    },
    construction:
      (["shocks", "factor"] as const).find((form) => parts.some((part) => part.construction === form)) ?? "blocks",
    sampler(claim, draws) {
      const pick = aliasSampler(probabilities);
      const samplers = parts.map((part) => part.sampler(claim, draws));
      let chosen = samplers[0];
      return {
        start() {
          chosen = samplers[pick(draws.random)];
          this.conditional = chosen.conditional;
          chosen.start();
        },
        block: () => chosen.block(),
      };
    },
    ...(givenFactors.length === parts.length && {
      givenFactors(claim) {
        const claims = givenFactors.map((given) => given(claim));
        return new Conditional(factorOf("label", atomic([...parts.keys()], probabilities)), (part) => claims[part]);
      },
    }),
  };
}
