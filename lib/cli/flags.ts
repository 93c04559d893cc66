/** Flags that several commands share, and the parsers of their values. Ranges are checked by the library. */
import { availableParallelism } from "node:os";
import { type Command, InvalidArgumentError } from "commander";

/** Each job is a kernel with its own compiler and a few hundred MB of memory, so by default no more than this run. */
const MAX_DEFAULT_JOBS = 8;

/** More kernels than this at once is most likely a typing error. */
const MAX_JOBS = 64;

/** Long enough for a large simulation, and short enough that an endless loop is soon noticed. */
const DEFAULT_TIMEOUT_SECONDS = 300;

/** A week. Node's timers overflow at 25 days. */
const MAX_TIMEOUT_SECONDS = 604_800;

/** A percentage is rounded to this many digits once divided, so that 1.1% gives the same number as 0.011. */
const FRACTION_DIGITS = 15;

export function wholeNumber(max: number, min = 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export function number(text: string): number {
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a plain number, such as 1500 or 0.25.");
}

export function fraction(text: string): number {
  return text.endsWith("%") ? Number((number(text.slice(0, -1)) / 100).toPrecision(FRACTION_DIGITS)) : number(text);
}

export function withBuildFlags(command: Command): Command {
  return command
    .argument(
      "[paths...]",
      "notebooks, or folders of them (default: ./notebooks, or else the notebooks in this folder)",
    )
    .option("--papers", "build the notebooks that come with ruinlab: the four sources and the guide")
    .option("--out <folder>", "where to write", "outputs")
    .option(
      "--set <name=value>",
      "give a name in the parameters cell another value; repeat it for several",
      (assignment, earlier: string[] = []) => [...earlier, assignment],
    )
    .option("--parameters <file>", "take such names and values from a JSON or YAML file")
    .option("--force", "run every notebook, changed or not")
    .option(
      "--jobs <count>",
      "how many notebooks run at once",
      wholeNumber(MAX_JOBS),
      Math.min(availableParallelism(), MAX_DEFAULT_JOBS),
    )
    .option(
      "--timeout <seconds>",
      "how long one cell may take",
      wholeNumber(MAX_TIMEOUT_SECONDS),
      DEFAULT_TIMEOUT_SECONDS,
    )
    .option("--strict", "fail a notebook whose maths does not parse, or whose image is missing");
}

export function withClaimsFlags(command: Command): Command {
  return command
    .argument("<claims>", "a CSV, TSV or xlsx file, with a date and an amount in each row")
    .optionsGroup("The premium:")
    .option("--premium <amount>", "the income in a year", number)
    .option("--loading <fraction>", "or its safety loading over the observed cost of claims (default: 0.2)", fraction)
    .optionsGroup("Reading the file (each is detected unless given):")
    .option("--date <column>", "the column of dates, by name or number")
    .option(
      "--amount <column>",
      "the column of amounts; repeat it for several lines of business",
      (name, earlier: string[] = []) => [...earlier, name],
    )
    .option("--date-order <order>", "day-first or month-first, for dates such as 01/02/2024")
    .option("--decimal <mark>", "point or comma, for amounts such as 1,234")
    .option("--sheet <sheet>", "a workbook's sheet, by name or number")
    .option("--separator <character>", 'the character between the fields, or "tab"', (text) =>
      /^(tab|\\t)$/i.test(text) ? "\t" : text,
    )
    .option("--encoding <name>", "such as utf-8 or windows-1250")
    .optionsGroup("Fitting:")
    .option("--from <date>", "the first day observed (default: 1 January of the first claim's year)")
    .option("--to <date>", "the last day observed (default: 31 December of the last claim's year)")
    .option("--reporting-threshold <amount>", "losses below this were not recorded", number)
    .option(
      "--law <name>",
      "the severity distribution: empirical, spliced (empirical with a generalized Pareto tail), exponential, gamma, weibull, lognormal, pareto, lomax or burr (default: the simplest that fits, or else spliced)",
    )
    .option("--tail-from <amount>", "where the generalized Pareto tail starts (default: about the top tenth)", number)
    .option(
      "--dependence <model>",
      "how claims depend on the inter-claim times: independent, threshold, earthquake or flood (default: independent, unless the evidence is against it)",
    );
}
