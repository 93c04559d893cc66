/** The Archimedean families by name, and Kendall's τ to and from their θ. */
import { z } from "zod";
import { broken, check } from "../checks/check.js";
import { between, choice, oneOf, record } from "../checks/fields.js";
import { type Clayton, claytonFamily } from "./clayton.js";
import { type Archimedean, MAX_THETA } from "./frailty.js";
import { type Frank, frankFamily } from "./frank.js";
import { type Gumbel, gumbelFamily } from "./gumbel.js";

/**
 * An Archimedean copula, as plain data: C(u₁, ..., uₖ) = g⁻¹(g(u₁) + ... + g(uₖ)) for the generator g of its family.
 * See `Occurrence` for how it applies to the periods of a discrete model.
 */
export type Copula = Clayton | Frank | Gumbel;

/** @internal */
export const copulas: Record<Copula["kind"], Archimedean> = {
  clayton: claytonFamily,
  frank: frankFamily,
  gumbel: gumbelFamily,
};

/** @internal */
export const copulaSchemas: Record<string, z.ZodType> = Object.fromEntries(
  Object.entries(copulas).map(([kind, { independentAt }]) => {
    const rule = `a number from ${independentAt} (independence) to ${MAX_THETA} (past that, use "comonotonic")`;
    const shape = { kind: z.literal(kind), theta: between(independentAt, MAX_THETA, rule) };
    return [kind, record(shape, { alpha: 'It is called "theta"' })];
  }),
);

const copulaSchema = oneOf<Copula>("kind", copulaSchemas);
const familySchema = choice(Object.keys(copulas) as Copula["kind"][]);

/**
 * Kendall's rank correlation τ of an Archimedean copula. It is 0 at independence, and tends to 1 as θ grows. It is that
 * of two continuous variables with this copula, and not that of two occurrences, which are 0 or 1.
 *
 * @example
 * kendallTau(clayton({ theta: 2 })); // 0.5
 */
export function kendallTau(copula: Copula): number {
  const { kind, theta } = check(copulaSchema, copula, "copula");
  return copulas[kind].tau(theta);
}

/**
 * The θ at which a family of copulas has Kendall's rank correlation `tau`: the inverse of `kendallTau`. `tau` may be from
 * 0 to just below 1, where θ reaches its limit of 1,000,000.
 *
 * @example
 * thetaFromTau("gumbel", 0.75); // 4
 */
export function thetaFromTau(family: Copula["kind"], tau: number): number {
  const copula = copulas[check(familySchema, family, "family")];
  const max = copula.tau(MAX_THETA);
  if (!(typeof tau === "number" && tau >= 0 && tau <= max)) {
    throw broken("tau", tau, `a number from 0 to ${max.toFixed(6)} (for 1, use "comonotonic")`);
  }
  return Math.min(copula.theta(tau), MAX_THETA);
}
