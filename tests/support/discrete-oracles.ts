/** Slow ways to compute ruin in the discrete model, which share no code and no method with the library. */
import Decimal from "decimal.js";

/** P(X = k) and E[X], in the arithmetic of `D`. */
function exactDistribution(D, distribution) {
  if (distribution.kind === "geometric") {
    const rest = D(1).minus(distribution.ratio);
    return { mass: (k) => rest.times(D(distribution.ratio).pow(k - 1)), mean: D(1).div(rest) };
  }
  if (distribution.kind === "constant")
    return { mass: (k) => D(k === distribution.value ? 1 : 0), mean: D(distribution.value) };
  const parts = (distribution.parts ?? distribution.values.map((value) => ({ kind: "constant", value }))).map((part) =>
    exactDistribution(D, part),
  );
  const weights = distribution.weights ?? distribution.probabilities ?? parts.map(() => 1);
  const average = (of) => D.sum(...parts.map((part, i) => of(part).times(weights[i]))).div(D.sum(...weights));
  return { mass: (k) => average((part) => part.mass(k)), mean: average((part) => part.mean) };
}

/** Heilpern's recursions (1) to (4) as printed, with enough digits to survive their subtractions. */
export function printedRecursion({ claimProbability, claim, occurrence }, top, precision) {
  const D = Decimal.clone({ precision });
  const { mass, mean } = exactDistribution(D, claim);
  const q = D(claimProbability);
  const pi = D(occurrence?.correlation ?? 0);
  const p = D(1).minus(q);
  // A loading that is 0 but for the rounding of the inputs means certain ruin.
  if (q.times(mean).gte(1 - 1e-15)) return Array(top + 1).fill(1);
  const f = Array.from({ length: top + 2 }, (_, k) => (k ? mass(k) : D(0)));
  const survival = [D(1)];
  for (let k = 1; k <= top; k++) survival.push(survival[k - 1].minus(f[k]));
  const divisor = p.plus(pi.times(q)).minus(pi.times(f[1]));
  const ladder = survival.map((t, k) =>
    pi
      .times(f[k + 1])
      .plus(q.minus(pi.times(q)).times(t))
      .div(divisor),
  );
  const none = q.div(p).times(mean.minus(1));
  const some = pi
    .times(D(1).minus(f[1]))
    .plus(p.minus(pi.times(p)).times(none))
    .div(divisor);
  const nonRuin = [];
  const start = D(occurrence?.start ?? q);
  return survival.map((_, u) => {
    let afterNone = none;
    let afterClaim = some;
    for (let k = 1; k <= u && survival[k].gt(`1e-${precision - 5}`); k++) {
      afterNone = afterNone.minus(
        q
          .div(p)
          .times(survival[k])
          .times(nonRuin[u - k]),
      );
      afterClaim = afterClaim.minus(ladder[k].times(nonRuin[u - k]));
    }
    nonRuin.push(D(1).minus(afterClaim));
    return Math.max(0, start.times(afterClaim).plus(D(1).minus(start).times(afterNone)).toNumber());
  });
}

/** The probability that `n` given periods all have a claim: the copula on its diagonal. */
function diagonal(D, { kind, theta }, q, n) {
  const t = D(theta);
  if (kind === "gumbel") return q.pow(D(n).pow(D(1).div(t)));
  if (kind === "clayton") return q.pow(t.neg()).minus(1).times(n).plus(1).pow(D(-1).div(t));
  const top = D(1).minus(t.neg().times(q).exp());
  const bottom = D(1).minus(t.neg().exp());
  return D(1).minus(top.div(bottom).pow(n).times(bottom)).ln().neg().div(t);
}

/** A function giving the probability of each pattern of occurrences. Copulas go by inclusion and exclusion. */
function patternProbability({ claimProbability: q, occurrence = { kind: "independent" } }, horizon) {
  if (occurrence.theta === undefined) {
    const stay = occurrence.kind === "comonotonic" ? 1 : (occurrence.correlation ?? 0);
    const from = (state, [next, ...rest]) =>
      next === undefined ? 1 : ((1 - stay) * (next ? q : 1 - q) + (state === next ? stay : 0)) * from(next, rest);
    const start = occurrence.start ?? q;
    return (pattern) => start * from(1, pattern) + (1 - start) * from(0, pattern);
  }
  // Frank's formula cancels down to e^-θ, which loses θ / 2.3 digits.
  const D = Decimal.clone({ precision: 60 + Math.ceil(occurrence.kind === "frank" ? occurrence.theta / 2 : 0) });
  let row = Array.from({ length: horizon + 1 }, (_, n) => (n ? diagonal(D, occurrence, D(q), n) : D(1)));
  const byCount = [];
  for (let claims = horizon; claims >= 0; claims--) {
    byCount[claims] = row[claims].toNumber();
    row = row.slice(1).map((next, n) => row[n].minus(next));
  }
  return (pattern) => byCount[pattern.filter(Boolean).length];
}

/** Finite-time ruin, by following the surplus forwards along every pattern of occurrences. */
export function enumeratedRuin(model, reserve, horizon) {
  const D = Decimal.clone({ precision: 120 });
  const { mass } = exactDistribution(D, model.claim);
  const f = [0];
  const survival = [1];
  for (let k = 1, left = D(1); k <= reserve + horizon + 1; k++) {
    left = left.minus(mass(k));
    f.push(mass(k).toNumber());
    // What is left below the last ten of the 120 digits is rounding.
    survival.push(left.gt("1e-110") ? left.toNumber() : 0);
  }
  const probability = patternProbability(model, horizon);
  const follow = (pattern, alive, ruined) => {
    if (pattern.length === horizon) return probability(pattern) * ruined;
    const paid = Array(alive.length).fill(0);
    let lost = 0;
    alive.forEach((weight, u) => {
      for (let k = 1; k <= u + 1; k++) paid[u + 1 - k] += weight * f[k];
      lost += weight * survival[u + 1];
    });
    return follow([...pattern, 0], [0, ...alive], ruined) + follow([...pattern, 1], paid, ruined + lost);
  };
  return follow([], [...Array(reserve).fill(0), 1], 0);
}
