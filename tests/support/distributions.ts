/** At least one distribution of every kind. The shared suite in lib/distributions runs on each. */
export const DISTRIBUTIONS = [
  { kind: "burr", shape1: 1.5, shape2: 2, scale: 3 },
  { kind: "constant", value: 1.5 },
  { kind: "discrete", values: [3, 0.5, 3, 1], probabilities: [0.1, 0.4, 0.2, 0.3] },
  { kind: "empirical", values: [0.3, 1.25, 1.25, 4, 0] },
  { kind: "exponential", rate: 2 },
  { kind: "gamma", shape: 0.4, rate: 0.5 },
  { kind: "gamma", shape: 3, rate: 2 },
  { kind: "gamma", shape: 5000.5, rate: 5000 },
  { kind: "generalized-pareto", shape: 0.3, scale: 2, min: 1 },
  { kind: "generalized-pareto", shape: 0, scale: 2, min: 1 },
  { kind: "generalized-pareto", shape: -0.4, scale: 2 },
  { kind: "geometric", ratio: 0.6 },
  { kind: "loggamma", shapelog: 2, ratelog: 3.5 },
  { kind: "lognormal", meanlog: -0.5, sdlog: 1.2 },
  { kind: "lomax", shape: 2.5, scale: 4 },
  {
    kind: "mixture",
    weights: [0.5, 0.3, 0.2],
    parts: [
      { kind: "constant", value: 1 },
      { kind: "uniform", min: 0.5, max: 2 },
      { kind: "pareto", shape: 3, min: 2 },
    ],
  },
  { kind: "pareto", shape: 3, min: 0.5 },
  {
    kind: "phase-type",
    initial: [0.7, 0.3, 0],
    generator: [
      [-3, 2, 0],
      [0, -2, 2],
      [1, 0, -4],
    ],
  },
  { kind: "truncated", law: { kind: "lognormal", meanlog: -1.5, sdlog: 1 }, min: 1 },
  { kind: "truncated", law: { kind: "gamma", shape: 2.5, rate: 2 }, min: 0.7 },
  { kind: "truncated", law: { kind: "weibull", shape: 0.6, scale: 0.5 }, min: 1 },
  { kind: "truncated", law: { kind: "empirical", values: [0.5, 1, 2, 2, 7] }, min: 1 },
  { kind: "uniform", min: 1, max: 3 },
  { kind: "weibull", shape: 0.6, scale: 2 },
  { kind: "weibull", shape: 2.5, scale: 2 },
];

export const exp = (rate) => ({ kind: "exponential", rate });
export const erlang = (shape, rate = shape) => ({ kind: "gamma", shape, rate });
export const pareto = (shape, min = 1) => ({ kind: "pareto", shape, min });
