/** The tables that stand for a curve or a distribution when one is shown by itself. */
import type { DistributionView } from "../distributions/evaluate.js";
import { type Answer, curveAxisOf } from "../quantities/answer.js";
import { ANSWER_DIGITS, digitsOf, pointsOf, warningLines } from "./answer.js";
import type { Column, Table } from "./table.js";
import { formatError } from "./text.js";

/** A curve with more points than this is thinned, to no more rows than the second number, which fit on a screen. */
const MAX_ROWS = 60;
const THINNED_ROWS = 26;

/** It is thinned by one of these steps times a power of ten, so that round points stay round. */
const STEPS = [1, 2, 5, 10];

/** An error has this many digits, as after a single answer's ±. */
const ERROR_DIGITS = 2;

/** The quartiles, and the levels at which capital is commonly set. */
const LEVELS = [0.25, 0.5, 0.75, 0.9, 0.99, 0.995, 0.999];

/** An answer's list of values, each beside its point and its error. */
export function curveTable(answer: Answer<number | number[]>): Table {
  const points = pointsOf(answer);
  // Lines of business and causes of ruin are numbered from 0, as in `value`.
  const axis = curveAxisOf(answer) ?? { name: "index", points: [...points.keys()] };
  const errors = (name: string, key: "error" | "standardError" | "upperBound"): Column[] => {
    const values = points.map(({ [key]: size }) => (size === undefined ? null : size));
    const rounded = values.map((size) => (size && Number.isFinite(size) ? Number(formatError(size)) : size));
    return answer[key] === undefined ? [] : [{ name, values: rounded, digits: ERROR_DIGITS }];
  };
  const digits = points.reduce(
    (max, each) => (each.value && (each.error || each.standardError) ? Math.max(max, digitsOf(each)) : max),
    0,
  );
  const columns: Column[] = [
    { name: axis.name[0].toUpperCase() + axis.name.slice(1), values: axis.points },
    { name: "Value", values: points.map(({ value }) => value), digits: digits || ANSWER_DIGITS },
    ...errors("Error", "error"),
    ...errors("Standard error", "standardError"),
    ...errors("At most", "upperBound"),
  ];
  const { method, estimator, paths } = answer;
  const how = paths ? `${method} (${estimator}), ${paths.toLocaleString("en")} paths` : method;
  const whole: Table = {
    kind: "table",
    name: "",
    title: "",
    columns,
    notes: [`Method: ${how}.`, ...warningLines([answer])],
  };
  if (points.length <= MAX_ROWS) return whole;

  const min = (points.length - 1) / (THINNED_ROWS - 1);
  const power = 10 ** Math.floor(Math.log10(min));
  const step = power * (STEPS.find((each) => each * power >= min) as number);
  const isShown = (_: unknown, row: number): boolean => row % step === 0 || row === points.length - 1;
  const thinned = columns.map((column) => ({ ...column, values: column.values.filter(isShown) }));
  const note = `One in ${step.toLocaleString("en")} of ${points.length.toLocaleString("en")} points is shown. table() shows them all.`;
  return { ...whole, columns: thinned, notes: [note, ...whole.notes] };
}

export function isDistribution(item: object): item is DistributionView {
  const { mean, variance, quantile, limitedMean } = item as Partial<DistributionView>;
  return (
    [mean, variance].every((each) => typeof each === "number") &&
    [quantile, limitedMean].every((each) => typeof each === "function")
  );
}

export function distributionTable(view: DistributionView): Table {
  const rows: [string, number][] = [
    ["Mean", view.mean],
    ["Standard deviation", Math.sqrt(view.variance)],
    ...LEVELS.map((level): [string, number] => [`${100 * level}% quantile`, view.quantile(level)]),
  ];
  const columns = [
    { name: "Statistic", values: rows.map(([name]) => name) },
    { name: "Value", values: rows.map(([, value]) => value) },
  ];
  return { kind: "table", name: "", title: "", columns, notes: [] };
}
