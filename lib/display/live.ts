/** Figures with sliders. A cell computes the starting figure, and the browser computes it again as they move. */
import { z } from "zod";
import { broken, check } from "../checks/check.js";
import { between, choice, isRecord, list, magnitude, record } from "../checks/fields.js";
import { axisOf, type Request, requestSteps } from "../quantities/request.js";
import { runOnThisThread } from "../solvers/simulation/rounds.js";
import { answerLine, pointsOf, warningLines } from "./answer.js";
import { COLOURS, figure } from "./figure.js";
import type { Figure, Live, LiveOptions, Slider } from "./figure-types.js";
import { escapePlotly } from "./text.js";

export type { LiveOptions, Slider };

/** Each move of a slider computes every series again, and more than this could not be told apart in a figure. */
const MAX_SERIES = 20;

/** More sliders than this would push the figure off the screen. */
const MAX_SLIDERS = 20;

/** A slider with no `step` has this many, which is about one for every few pixels. */
const DEFAULT_STEPS = 100;

/** That step is rounded to this many digits, so that a page does not show values such as 0.30000000000000004. */
const STEP_DIGITS = 10;

/** The largest number that any model takes. */
const MAX_NUMBER = 1e100;

/** The reading under a figure gives its place to this many digits, as a table would. */
const PLACE_DIGITS = 6;

const text = z.string("a text");
const number = between(-MAX_NUMBER, MAX_NUMBER);
const request = z.custom<Request>(isRecord, "a request");
const axis = record({
  label: text.optional(),
  log: z.boolean("true or false").optional(),
  range: z.tuple([number, number], "two numbers").optional(),
});
const optionsSchema = record({
  title: text,
  request: request.optional(),
  series: list(
    record({ name: text, request, style: choice(["line", "points", "line+points", "dashed", "deficit"]).optional() }),
    MAX_SERIES,
  ).optional(),
  sliders: list(record({ label: text, path: text, min: number, max: number, step: magnitude.optional() }), MAX_SLIDERS),
  x: axis.optional(),
  y: axis.optional(),
});

/**
 * Makes a figure of a request's answer, with sliders on some of the request's numbers. In JupyterLab and on a built page,
 * the browser computes the answer again as they move. VS Code shows the figure for the request as it is given.
 *
 * @example
 * const unit = exponential({ rate: 1 });
 * const model: Model = { kind: "renewal", premium: 1.2, wait: unit, claim: unit };
 * const curve = live({
 *   title: "Ultimate ruin, for a premium of your choice.",
 *   request: { model, quantity: "ruin-probability", reserve: range(0, 50) },
 *   sliders: [{ label: "Premium", path: "model.premium", min: 1.05, max: 2, step: 0.05 }],
 * });
 * show(curve);
 */
export function live(options: LiveOptions): Figure {
  const { request, series: given, sliders, ...rest } = check(optionsSchema, options, "options");
  if (!request === !given) throw broken("request", request, "given if and only if series is not");
  // The requests pass through JSON, as they will on their way to the page. That spells infinity as a word. It also
  // copies an object that is used twice, so that a slider on the claims' rate does not move the rate of the waits too.
  const series: Live["series"] = JSON.parse(
    JSON.stringify(given ?? [{ name: "", request }], (_, value) => (value === Infinity ? "Infinity" : value)),
  );
  const started = sliders.map(
    ({ label, path, min, max, step = +((max - min) / DEFAULT_STEPS).toPrecision(STEP_DIGITS) }, i) => {
      const value = series.map((each) => numberAt(each.request, path)).find((found) => found !== undefined);
      if (value === undefined)
        throw broken(`sliders[${i}].path`, path, 'the place of a number in the request, such as "model.premium"');
      if (!(min < max && min <= value && value <= max))
        throw broken(`the range of sliders[${i}]`, [min, max], `increasing, and hold the request's value, ${value}`);
      return { label, path, min, max, step, value };
    },
  );
  const spec: Live = { ...rest, series, sliders: started };
  const { figure: first, reading } = liveFrame(spec, []);
  return { ...first, live: { ...spec, reading } };
}

const keysOf = (path: string): string[] => path.split(/[.[\]]+/).filter(Boolean);

function partAt(root: unknown, keys: string[]): unknown {
  return keys.reduce(
    (part, key) =>
      typeof part === "object" && part && Object.hasOwn(part, key) ? (part as Record<string, unknown>)[key] : undefined,
    root,
  );
}

function numberAt(request: Request, path: string): number | undefined {
  const found = partAt(request, keysOf(path));
  return typeof found === "number" ? found : undefined;
}

/**
 * @internal The figure with these values, one of its points in words, and the warnings of its curves. A slider with no
 * value has not moved.
 */
export function liveFrame(
  { title, series, sliders, x, y }: Live,
  values: (number | undefined)[],
): { figure: Figure; reading: string; warnings: string[] } {
  const answered = series.map(({ name, style, request: first }) => {
    const request = structuredClone(first);
    for (const [i, { path }] of sliders.entries()) {
      const keys = keysOf(path);
      if (values[i] !== undefined && numberAt(request, path) !== undefined)
        Object.assign(partAt(request, keys.slice(0, -1)) as object, { [keys[keys.length - 1]]: values[i] });
    }
    const quantity = request.quantity?.replaceAll("-", " ");
    const answer = runOnThisThread(requestSteps(request));
    // A single value is one bar, with no label.
    const { name: along = "", points: places = [" "], isCurve = false } = axisOf(request, answer) ?? {};
    return { name: name || quantity, quantity, style, along, places, isCurve, points: pointsOf(answer) };
  });
  const [{ name, quantity, along, places, points }] = answered;
  const curves = answered.filter(({ isCurve }) => isCurve);
  const bars = answered.flatMap((each, i) =>
    each.isCurve
      ? []
      : {
          type: "bar" as const,
          name: escapePlotly(each.name),
          x: each.places,
          y: each.points.map(({ value }) => value),
          marker: { color: COLOURS[i % COLOURS.length] },
        },
  );
  const capitalised = (words: string): string => words.replace(/^./, (first) => first.toUpperCase());
  const middle = points.length >> 1;
  const place = along && `, at ${along} ${+Number(places[middle]).toPrecision(PLACE_DIGITS)}`;
  return {
    figure: figure({
      title,
      x: { label: capitalised(along), ...x },
      y: { label: capitalised(quantity), ...y },
      series: curves.map((each) => ({ name: each.name, style: each.style, x: each.places, values: each.points })),
      plotly: { data: bars, layout: bars.length > 0 ? { xaxis: { type: "category" } } : {} },
    }),
    reading: `${capitalised(name)}${place}: ${answerLine(points[middle])}`,
    warnings: warningLines(curves.flatMap((each) => each.points)),
  };
}
