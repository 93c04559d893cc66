#!/usr/bin/env node
/** The `ruinlab` command. Each subcommand loads its own code, so that `compute` never waits for the site builder. */
import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { messageOf, Refusal } from "../checks/refusal.js";

const { version } = createRequire(import.meta.url)("ruinlab/package.json");

function wholeNumber(most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

const program = new Command("ruinlab")
  .description("Ruin theory under dependence: ruin probabilities, capital, and reports from notebooks.")
  .version(version)
  .exitOverride();

program
  .command("build")
  .description("run notebooks, and write the site, the executed notebooks and the tables")
  .argument("[paths...]", "notebooks, or folders of them (default: ./notebooks)")
  .option("--out <folder>", "where to write", "outputs")
  .option("--jobs <count>", "how many notebooks run at once", wholeNumber(64), Math.min(availableParallelism(), 8))
  .option("--timeout <seconds>", "how long one cell may take", wholeNumber(604_800), 300)
  .option("--strict", "fail a notebook whose maths does not parse, or whose image is missing")
  .action(async (paths, options) => (await import("./build.js")).build(paths, options));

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
  reserve: [0, 10, 20]`,
  )
  .action(async (file, options) => (await import("./compute.js")).computeFile(file, options));

const kernel = program.command("kernel").description("register the notebook kernel for Jupyter and VS Code");
kernel
  .command("install")
  .description("register the kernel for this user")
  .action(async () => (await import("./kernel.js")).install());
kernel
  .command("uninstall")
  .description("remove the kernel")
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
