#!/usr/bin/env node
/** The `ruinlab` command. Each subcommand loads its own code, so that `compute` never waits for the site builder. */
import { Command, CommanderError } from "commander";
import { messageOf, Refusal } from "../checks/refusal.js";
import { versionOf } from "../files/paths.js";
import { fraction, number, wholeNumber, withBuildFlags, withClaimsFlags } from "./flags.js";

/** A port number has 16 bits. */
const MAX_PORT = 65_535;

const examples = (...lines: string[]): string => `\nExamples:\n${lines.map((line) => `  ruinlab ${line}`).join("\n")}`;

// Help text has to be ready before the arguments are parsed, and only help is worth loading the library for.
const asksForHelp = process.argv.some((word) => ["help", "-h", "--help"].includes(word));
const modelsAndQuantities = asksForHelp ? (await import("./compute.js")).listModelsAndQuantities() : "";

const program = new Command("ruinlab")
  .description("Ruin theory under dependence: ruin probabilities, capital, and reports from notebooks.")
  .version(versionOf("ruinlab"))
  .addHelpText(
    "after",
    examples(
      "assess claims.csv --loading 0.15",
      "compute request.yaml",
      "new my-insurer",
      "build --papers",
      "help assess",
    ),
  )
  .exitOverride();

withClaimsFlags(
  program
    .command("assess")
    .summary("write a capital report on a file of claims")
    .description(
      "Fit a model to a file of claims, compute ruin and capital, and write report.html, report.ipynb and model.json.",
    )
    .optionsGroup("The report:")
    .option("--horizon <years>", "the time within which ruin counts (default: 1)", number)
    .option("--probability <fraction>", "the largest acceptable probability of ruin (default: 0.005)", fraction)
    .option("--reserve <amount>", "the initial capital held; its probability of ruin is given too", number)
    .option("--out <folder>", "where to write (default: claims-report, for claims.csv)")
    .option("--resamples <count>", "for the bootstrap interval (default: 199, or 39 for a large book)", number)
    .option("--seed <number>", "for the bootstrap and any simulation (default: 1)", number),
)
  .addHelpText(
    "after",
    examples(
      "assess claims.csv",
      "assess claims.xlsx --premium 1200 --reserve 500 --horizon 5",
      "assess losses.csv --amount Building --amount Contents",
    ),
  )
  .action(async (file, options) => (await import("./assess.js")).assessFile(file, options));

withClaimsFlags(
  program
    .command("fit")
    .summary("fit a model to a file of claims")
    .description("Fit a model to a file of claims, with time in years, and test its assumptions.")
    .option("--json", "print the fit as JSON, with the model that compute takes"),
)
  .addHelpText("after", examples("fit claims.csv", "fit claims.csv --reporting-threshold 1000 --json"))
  .action(async (file, options) => (await import("./fit.js")).fitFile(file, options));

program
  .command("compute")
  .description("answer a request, or a list of them")
  .argument("<file>", "a JSON or YAML file, or - for standard input")
  .option("--json", "print the answer, or the list of answers, as JSON")
  .option(
    "--threads <count>",
    "the most threads that a simulation uses (default: one for each core)",
    wholeNumber(1024),
  )
  .addHelpText(
    "after",
    `
A request, in YAML:
  model:
    kind: discrete
    claimProbability: 0.3
    claim: { kind: geometric, ratio: 0.5 }
    occurrence: { kind: markov, correlation: 0.4 }
  quantity: ruin-probability
  reserve: [0, 10, 20]

${modelsAndQuantities}`,
  )
  .action(async (file, options) => (await import("./compute.js")).computeFile(file, options));

program
  .command("schema")
  .description("print the JSON Schema of requests, for an editor")
  .addHelpText(
    "after",
    `${examples("schema > request.schema.json")}\n\nThen put "$schema": "./request.schema.json" in a request.`,
  )
  .action(async () => (await import("./schema.js")).printSchema());

program
  .command("new")
  .description("write a starter notebook")
  .argument("<name>", "NAME.ipynb is written, unless it exists")
  .addHelpText("after", examples("new my-insurer", "new notebooks/fire"))
  .action(async (name) => (await import("./new.js")).newNotebook(name));

withBuildFlags(program.command("build"))
  .summary("run notebooks, and write them as a site")
  .description("Run the notebooks that have changed, and write the site, the executed notebooks and the tables.")
  .option("--single-file", "write each page with all that it needs inside it, to send by mail")
  .addHelpText(
    "after",
    examples(
      "build",
      "build my-insurer.ipynb --single-file",
      "build my-insurer.ipynb --set horizon=5",
      "build --papers --out papers",
    ),
  )
  .action(async (paths, options) => (await import("./build.js")).build(paths, options));

withBuildFlags(program.command("preview"))
  .summary("serve the site, and rebuild it on each save")
  .description("Build, serve the site on 127.0.0.1, and rebuild and reload it on each save. Errors show in the page.")
  .option("--port <number>", "0 takes any free one (default: 8400 if it is free)", wholeNumber(MAX_PORT, 0))
  .addHelpText("after", examples("preview", "preview my-insurer.ipynb --port 3000"))
  .action(async (paths, options) => (await import("./preview.js")).preview(paths, options));

program
  .command("lab")
  .summary("open JupyterLab on the notebooks")
  .description("Register the kernel, and open JupyterLab. Options that are not listed here go to JupyterLab.")
  .usage("[path] [options]")
  .argument("[path...]", "a notebook or a folder (default: ./notebooks, the notebooks here, or else ruinlab's own)")
  .option("--papers", "open the notebooks that come with ruinlab")
  .option("--port <number>", "0 takes any free one (default: JupyterLab's own)", wholeNumber(MAX_PORT, 0))
  .option("--no-browser", "only print the address")
  .allowUnknownOption()
  .addHelpText("after", examples("lab", "lab my-insurer.ipynb", "lab --papers --no-browser"))
  .action(async (words, options) => (await import("./lab.js")).lab(words, options));

const kernel = program.command("kernel").description("register the notebook kernel for Jupyter and VS Code");
const WHERE = "\nThe kernel's folder is in Jupyter's data folder, or in JUPYTER_DATA_DIR if that is set.";
kernel
  .command("install")
  .description("register the kernel for this user")
  .addHelpText("after", `${WHERE}\nInstall again after moving ruinlab or Node. "ruinlab build" does not need this.`)
  .action(async () => (await import("./kernel.js")).install());
kernel
  .command("uninstall")
  .description("remove the kernel")
  .addHelpText("after", WHERE)
  .action(async () => (await import("./kernel.js")).uninstall());

// A reader that has seen enough, such as `head`, closes the pipe. That is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(`ruinlab: ${messageOf(error)}`);
    process.exitCode = error instanceof Refusal ? 2 : 1;
  }
}
