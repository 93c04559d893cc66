/** What `figure` and `live` take and give. The two refer to each other, since a figure may carry its sliders. */
import type { Data, Layout } from "plotly.js-dist";
import type { Request } from "../quantities/request.js";
import type { Axis } from "./axis.js";
import type { Values } from "./values.js";

/** One curve, or one set of points, in a figure. */
export interface Series {
  /** Its name in the legend. */
  name: string;
  /** Its y values, one for each x value. Answers bring their warnings, and simulated ones a 95% confidence band. */
  values: Values;
  /** Its own x values. By default it uses the `values` of the figure's x axis, or else the points that its curve was asked at. */
  x?: Values;
  /** "line" by default. "dashed" is drawn in grey or black, and suits a baseline. "deficit" shades what is below 0. */
  style?: "line" | "deficit" | "points" | "line+points" | "dashed";
}

/** What `figure` draws. */
export interface FigureOptions {
  /** The caption. On a built page, one that starts like "Figure 2." keeps that number. */
  title: string;
  /** The horizontal axis. */
  x: Axis & {
    /** The x values that the series share. They may be left out if each series has its own. */
    values?: Values;
  };
  /** The vertical axis. */
  y: Axis;
  /** The curves and sets of points. None by default. */
  series?: readonly Series[];
  /** Anything else that Plotly can draw, added as it is. Nothing by default. */
  plotly?: {
    /** Plotly traces of any type, drawn after the series. None by default. */
    data?: Data[];
    /** Plotly layout settings, which take precedence over ruinlab's own. None by default. */
    layout?: Partial<Layout>;
  };
}

/**
 * A Plotly chart with a caption, as plain data. A cell draws it if it is the last expression, or is given to `show`.
 */
export interface Figure {
  /** Tells a figure from the other things that `show` takes. */
  kind: "figure";
  /** The caption, followed by the warnings of the answers that are drawn. */
  title: string;
  /** The Plotly traces. */
  data: Data[];
  /** The Plotly layout. */
  layout: Partial<Layout>;
  /** The sliders, and the requests that they change. Only a figure from `live` has them. */
  live?: Live & {
    /** The middle point of the first series in words, with its error, which the page shows under the figure. */
    reading: string;
  };
}

/** A control that moves one number of a request. It starts at the value that the request has. */
export interface Slider {
  /** The text beside the slider. */
  label: string;
  /** A number in the request, such as "horizon" or "model.claims[1].rate". It moves in every series that has it. */
  path: string;
  /** The value at the left end, in the unit of the number that it moves. */
  min: number;
  /** The value at the right end. */
  max: number;
  /** The change from one position to the next. A hundredth of the range by default. */
  step?: number;
}

/** What `live` draws. It needs either `request` or `series`. */
export interface LiveOptions {
  /** The caption. */
  title: string;
  /** The request to draw. A list of reserves or counts is drawn as a curve, and any other answer as bars. */
  request?: Request;
  /** Up to 20 requests to draw together, in place of `request`. */
  series?: readonly {
    /** Its name in the legend. */
    name: string;
    /** The request whose answer is drawn. */
    request: Request;
    /** How a curve is drawn. "line" by default. */
    style?: Series["style"];
  }[];
  /** From 1 to 20 sliders. */
  sliders: readonly Slider[];
  /** The horizontal axis. By default its label comes from the request. */
  x?: Partial<Axis>;
  /** The vertical axis. By default its label is the quantity. A fixed `range` makes a change easier to see. */
  y?: Partial<Axis>;
}

/** All that a page needs to draw a figure again when a slider moves. */
export interface Live extends Pick<LiveOptions, "title" | "x" | "y"> {
  /** The requests, at the sliders' starting values. */
  series: NonNullable<LiveOptions["series"]>;
  /** The sliders, with their defaults filled in. */
  sliders: (Required<Slider> & {
    /** The value at which the slider starts. */
    value: number;
  })[];
}
