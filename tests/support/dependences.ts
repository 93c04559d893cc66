/** At least one dependence between amounts of every kind. The shared suites run on each. */
export const DEPENDENCES = [
  { kind: "independent" },
  { kind: "comonotonic" },
  { kind: "bll", p: 0.6 },
  { kind: "bll", p: { kind: "uniform", min: 0.2, max: 1 } },
  { kind: "gaussian", correlation: 0.1 },
  { kind: "gumbel", theta: 1.6 },
  { kind: "partition", concentration: 0.5, discount: 0.3 },
  { kind: "partition", partitions: [[[0, 1, 2]], [[1], [0, 2]]], weights: [0.7, 0.3] },
  {
    kind: "spectral",
    points: [
      [0.25, 0.75],
      [0.75, 0.25],
    ],
    weights: [1, 1],
  },
  { kind: "mixture", weights: [0.4, 0.6], parts: [{ kind: "independent" }, { kind: "gumbel", theta: 3 }] },
];
