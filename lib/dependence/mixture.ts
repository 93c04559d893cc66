/** A mixture of copulas (thesis, Proposition 1.4.19): one part is drawn, and ties all the amounts. */
import { picker } from "../numerics/random.js";
import { normalized, sum } from "../numerics/sum.js";
import type { Structure } from "./structure.js";

export function mixedStructure(weights: readonly number[], all: Structure[]): Structure {
  const parts = all.filter((_, i) => weights[i] > 0);
  const chances = normalized(weights.filter((weight) => weight > 0));
  if (parts.every((part) => part === parts[0])) return parts[0];
  const mean = (values: number[]): number => sum(values.map((value, i) => chances[i] * value));
  const together = parts.flatMap((part) => part.together ?? []);
  return {
    coefficient(count, shape) {
      const each = parts.map((part) => part.coefficient(count, shape));
      return { value: mean(each.map(({ value }) => value)), error: mean(each.map(({ error }) => error)) };
    },
    isAdditive: parts.every(({ isAdditive }) => isAdditive),
    together: together.length === parts.length ? mean(together) : undefined,
    directions(count, shape) {
      const each = parts.map((part) => part.directions(count, shape));
      const weighed = <Item extends { weight: number }>(items: (Item[] | undefined)[]): Item[] =>
        items.flatMap((own = [], i) => own.map((item) => ({ ...item, weight: chances[i] * item.weight })));
      return {
        rays: weighed(each.map(({ rays }) => rays)),
        gumbels: weighed(each.map(({ gumbels }) => gumbels)),
        blocks: Array.from({ length: count + 1 }, (_, k) => mean(each.map(({ blocks }) => blocks?.[k] ?? 0))),
      };
    },
    form: (["shocks", "factor"] as const).find((form) => parts.some((part) => part.form === form)) ?? "blocks",
    tie(claim, draws) {
      const pick = picker(chances);
      const ties = parts.map((part) => part.tie(claim, draws));
      let chosen = ties[0];
      return {
        start() {
          chosen = ties[pick(draws.random)];
          this.given = chosen.given;
          chosen.start();
        },
        block: () => chosen.block(),
      };
    },
  };
}
