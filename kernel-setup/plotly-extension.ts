/**
 * Plotly's package for Python, which Anaconda has, adds an extension to JupyterLab. That would draw our figures in
 * place of our own script, with no sliders and no theme. So there they are sent without the type that it takes.
 */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Output, PLOTLY_TYPE } from "../lib/display/output.js";

/** Looks in the Python environments on the path. Jupyter's server sets the session's name, and VS Code runs none. */
export function hasPlotlyExtension({ JPY_SESSION_NAME, PATH = "" } = process.env): boolean {
  const isBeside = (folder: string): boolean =>
    existsSync(join(folder, "..", "share", "jupyter", "labextensions", "jupyterlab-plotly"));
  return JPY_SESSION_NAME !== undefined && PATH.split(delimiter).some(isBeside);
}

/** A chart that a cell displays by itself, with none of our HTML, stays as it is. */
export function withoutPlotlyType(content: Partial<Output>): object {
  if (!content.metadata?.ruinlab || !content.data?.["text/html"]) return content;
  return { ...content, data: { ...content.data, [PLOTLY_TYPE]: undefined } };
}
