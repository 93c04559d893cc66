/** From a claims file to a report: one page that stands alone, the notebook that made it, and the model. */
import { existsSync, statSync } from "node:fs";
import { mkdir, realpath, rmdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { z } from "zod";
import { runNotebook } from "../../../kernel-setup/run-notebook.js";
import { check } from "../../checks/check.js";
import { record } from "../../checks/fields.js";
import { messageOf, Refusal } from "../../checks/refusal.js";
import { OwnedFolder } from "../../files/owned-folder.js";
import { relativePath } from "../../files/paths.js";
import { notebookJson } from "../../notebook/document.js";
import { Prose } from "../../site/pages/markdown.js";
import { singlePage } from "../../site/pages/page.js";
import { plainText } from "../../site/pages/plain-text.js";
import { renderNotebook } from "../../site/pages/render.js";
import { assessFields, fitForAssessment } from "../assess/index.js";
import type { AssessOptions } from "../assess/types.js";
import type { Fit } from "../fit/types.js";
import { readClaims } from "../read/index.js";
import { type ReadOptions, readFields, splitOptions } from "../read/options.js";
import { headlineOf, reportNotebook } from "./notebook.js";

/** The name under which the folder lists the report's files. No notebook's name starts with a slash. */
const OWNER = "/report";

const PAGE = "report.html";
const NOTEBOOK = "report.ipynb";
const MODEL = "model.json";

/** Each quantity limits its own work, so a cell needs no real time limit. It is given a day. */
const TIMEOUT_SECONDS = 86_400;

/** The options for reading and assessing a claims file, and where to write its report. */
export interface ReportOptions extends ReadOptions, AssessOptions {
  /** The folder to write to. For claims.csv it is claims-report by default, in the working folder. */
  out?: string;
  /** Called with the fit as soon as it is known, before the long part of the work. By default nothing is called. */
  onFit?: (fit: Fit) => void;
  /** Aborting it stops the work, and then no file is written. By default the work runs to its end. */
  signal?: AbortSignal;
}

/** What `writeReport` wrote. */
export interface Report {
  /** The path of report.html, a page that needs no other file. */
  page: string;
  /** The path of report.ipynb, the notebook that made the page. */
  notebook: string;
  /** The path of model.json, the fitted model in the form that `compute` takes. */
  model: string;
  /** The report's opening answer, as lines of plain text. */
  summary: string[];
}

const optionsSchema = record({
  ...readFields,
  ...assessFields,
  out: z.string("a path").min(1, "a path").optional(),
  onFit: z.custom<(fit: Fit) => void>((value) => typeof value === "function", "a function").optional(),
  signal: z.instanceof(AbortSignal, { error: "an AbortSignal" }).optional(),
});

export async function writeReport(file: string, options: ReportOptions = {}): Promise<Report> {
  const {
    out: given,
    onFit,
    signal = new AbortController().signal,
    ...rest
  } = check(optionsSchema, options, "options");
  const [read, assess] = splitOptions(rest);
  const claims = await readClaims(file, read);
  const { fit } = fitForAssessment(claims, assess);
  const out = given ?? `${parse(file).name}-report`;
  if (existsSync(out) && !statSync(out).isDirectory())
    throw new Refusal(`${out} is a file, but the report needs a folder. Choose another --out`);
  const folder = await OwnedFolder.open(out);
  await folder.checkUnedited(OWNER, [PAGE, NOTEBOOK, MODEL]);
  onFit?.(fit);

  const made = await mkdir(out, { recursive: true });
  const notebook = reportNotebook(claims, relativePath(await realpath(out), await realpath(file)), read, assess);
  const { executed, usage } = await runNotebook(notebook, {
    folder: out,
    timeout: TIMEOUT_SECONDS,
    signal,
    onCell() {},
  }).catch(async (error) => {
    if (made) await rmdir(out).catch(() => undefined);
    throw error.cause instanceof Refusal ? error.cause : new Error(`the report could not be made: ${messageOf(error)}`);
  });
  const { article } = renderNotebook(executed, "report", out, usage.seeds);
  const files = {
    [PAGE]: await singlePage(article, "report"),
    [NOTEBOOK]: notebookJson(executed),
    [MODEL]: `${JSON.stringify(fit.model, null, 2)}\n`,
  };
  await folder.replaceUnedited(OWNER, new Map(Object.entries(files)));
  const summary = new Prose(out).render(headlineOf(executed)).split("\n").map(plainText).filter(Boolean);
  return { page: join(out, PAGE), notebook: join(out, NOTEBOOK), model: join(out, MODEL), summary };
}
