/** Figures with sliders. A notebook shows the starting figure, and a built page computes it again as they move. */
import { z } from "zod";
import { broken, check } from "../checks/check.js";
import { between, choice, isRecord, list, magnitude, record } from "../checks/fields.js";
import { type Request, requestSteps } from "../quantities/request.js";
import { runOnThisThread } from "../solvers/simulation/rounds.js";
import { answerLine, pointsOf } from "./answer.js";
import { type Axis, COLOURS, type Figure, figure, literal, type Series } from "./figure.js";

export interface Slider {
  label: string;
  /** A number in the request, such as "horizon" or "model.claims[1].rate". It moves in every series that has it. */
  path: string;
  min: number;
  max: number;
  /** A hundredth of the range by default. */
  step?: number;
}

export interface LiveOptions {
  /** The caption. */
  title: string;
  /** A list of reserves or counts is drawn as a curve, and any other answer as bars. Give this or `series`. */
  request?: Request;
  series?: readonly { name: string; request: Request; style?: Series["style"] }[];
  sliders: readonly Slider[];
  /** By default, the labels come from the request. A fixed `range` makes a change easier to see. */
  x?: Partial<Axis>;
  y?: Partial<Axis>;
}

/** All that a page needs to draw the figure again. */
export interface Live extends Pick<LiveOptions, "title" | "x" | "y"> {
  series: NonNullable<LiveOptions["series"]>;
  sliders: (Required<Slider> & { value: number })[];
}

const MAX_SERIES = 20;
const MAX_SLIDERS = 20;
const text = z.string("a text");
const number = between(-1e100, 1e100);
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

/** Each slider starts at the value that the request has. */
export function live(options: LiveOptions): Figure {
  const { request, series: given, sliders, ...rest } = check(optionsSchema, options, "options");
  if (!request === !given) throw broken("request", request, "given if and only if series is not");
  // As a page gets it: in JSON, where infinity is a word and no two parts are one object.
  const series: Live["series"] = JSON.parse(
    JSON.stringify(given ?? [{ name: "", request }], (_, value) => (value === Infinity ? "Infinity" : value)),
  );
  const started = sliders.map(({ label, path, min, max, step = +((max - min) / 100).toPrecision(10) }, i) => {
    const value = series.map((each) => numberAt(each.request, path)).find((found) => found !== undefined);
    if (value === undefined)
      throw broken(`sliders[${i}].path`, path, 'the place of a number in the request, such as "model.premium"');
    if (!(min < max && min <= value && value <= max))
      throw broken(`the range of sliders[${i}]`, [min, max], `increasing, and hold the request's value, ${value}`);
    return { label, path, min, max, step, value };
  });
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

/** @internal The figure with these values, and one of its points in words. A slider with no value has not moved. */
export function liveFrame(
  { title, series, sliders, x, y }: Live,
  values: (number | undefined)[],
): { figure: Figure; reading: string } {
  const answered = series.map(({ name, style, request: first }) => {
    const request = structuredClone(first);
    for (const [i, { path }] of sliders.entries()) {
      const keys = keysOf(path);
      if (values[i] !== undefined && numberAt(request, path) !== undefined)
        Object.assign(partAt(request, keys.slice(0, -1)) as object, { [keys[keys.length - 1]]: values[i] });
    }
    const quantity = request.quantity?.replaceAll("-", " ");
    const answer = runOnThisThread(requestSteps(request));
    const [along, places] = placesOf(request, [answer.value].flat().length);
    return { name: name || quantity, quantity, style, along, places, points: pointsOf(answer) };
  });
  const [{ name, quantity, along, places, points }] = answered;
  const isCurve = (each: (typeof answered)[0]): boolean => each.along === "reserve" || each.along === "count";
  const bars = answered.flatMap((each, i) =>
    isCurve(each)
      ? []
      : {
          type: "bar" as const,
          name: literal(each.name),
          x: each.places,
          y: each.points.map(({ value }) => value),
          marker: { color: COLOURS[i % COLOURS.length] },
        },
  );
  const capital = (words: string): string => words.replace(/^./, (first) => first.toUpperCase());
  const middle = points.length >> 1;
  const place = along && `, at ${along} ${+Number(places[middle]).toPrecision(6)}`;
  return {
    figure: figure({
      title,
      x: { label: capital(along), ...x },
      y: { label: capital(quantity), ...y },
      series: answered
        .filter(isCurve)
        .map((each) => ({ name: each.name, style: each.style, x: each.places, values: each.points })),
      plotly: { data: bars, layout: bars.length > 0 ? { xaxis: { type: "category" } } : {} },
    }),
    reading: `${capital(name)}${place}: ${answerLine(points[middle])}`,
  };
}

/** What the values of an answer lie along, and where. */
function placesOf(request: Request, count: number): [string, (number | string)[]] {
  if (request.quantity === "allocation") return ["line", Array.from({ length: count }, (_, i) => i)];
  if ("count" in request && Array.isArray(request.count)) return ["count", request.count];
  return "reserve" in request && Array.isArray(request.reserve) ? ["reserve", request.reserve] : ["", [" "]];
}
