/** The manual's examples are run, and its links and flags are checked. */
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { withSolverTables } from "../scripts/solver-page.js";
import { expectStatedValues, printingValues } from "./support/examples.js";
import { eventually, ROOT, streamText, workspace } from "./support/workspace.js";

const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const examples = (language) =>
  pages.flatMap((page) =>
    Array.from(textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms")), ([, code]) => code),
  );

test("each TypeScript example compiles, runs, and gives the values in its comments", async () => {
  const { ruinlab, read, write, path } = workspace();
  cpSync(join(ROOT, "notebooks/guide/birdstrikes.csv"), path("notebooks/guide/birdstrikes.csv"));
  const all = examples("ts");
  for (const [i, code] of all.entries()) write(`${i}.ipynb`, [printingValues(code)]);
  const { status, stderr } = await ruinlab(["build", ...all.map((_, i) => `${i}.ipynb`)]);
  expect(status, stderr).toBe(0);
  const counts = all.map((code, i) =>
    expectStatedValues(code, streamText(JSON.parse(read(`outputs/notebooks/${i}.ipynb`)).cells[0])),
  );
  expect(counts.reduce((total, count) => total + count)).toBeGreaterThan(4);
});

test.each(examples("yaml"))("a request is answered: %#", async (input) => {
  expect(await workspace().ruinlab(["compute", "-"], { input })).toMatchObject({ status: 0, stderr: "" });
});

test("the README's commands run", async () => {
  const { ruinlab, launch, path } = workspace();
  cpSync(join(ROOT, "notebooks/guide/birdstrikes.csv"), path("notebooks/guide/birdstrikes.csv"));
  const commands = examples("sh")
    .join("")
    .match(/(?<=^npx ruinlab )[^#\n]*[^#\s]/gm);
  expect(commands.length).toBeGreaterThan(3);
  for (const args of commands.map((command) => command.split(" "))) {
    // jupyterlab.test.ts opens the real one.
    if (args[0] === "lab") expect((await ruinlab([...args, "--help"])).stdout).toContain("Usage: ruinlab lab");
    else if (args[0] === "preview") {
      const { child, output, done } = launch([...args, "--port", "0"]);
      await eventually(() => expect(output.stderr).toMatch(/built|FAILED|ruinlab:/)).finally(() => child.kill());
      expect((await done).stderr).toContain("built");
    } else expect(await ruinlab(args, { env: { JUPYTER_DATA_DIR: path("jupyter") } })).toMatchObject({ status: 0 });
  }
});

test("the page on the command line has every flag", async () => {
  const helps = await Promise.all(
    ["assess", "fit", "compute", "build", "preview", "lab"].map((name) => workspace().ruinlab(["help", name])),
  );
  const flagsIn = (text) => new Set(["--help", ...text.match(/--[a-z][a-z-]+/g)]);
  expect(flagsIn(textOf("docs/command-line.md"))).toEqual(flagsIn(helps.map(({ stdout }) => stdout).join()));
});

test("the page on solvers agrees with the tables in the code", () => {
  const page = textOf("docs/solvers.md");
  expect(page.match(/<!-- generated/g)).toHaveLength(4);
  expect(page, "run `npm run docs`").toBe(withSolverTables(page));
});

test.each(pages)("the links of %s lead somewhere", (page) => {
  for (const [, file, id] of textOf(page).matchAll(/(?:\]\(|src=")([\w./-]+)(?:#([\w-]+))?[)"]/g)) {
    const target = join(dirname(page), file);
    expect(existsSync(join(ROOT, target)), target).toBe(true);
    const idOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-");
    if (id)
      expect(
        textOf(target)
          .match(/(?<=^#+ ).*/gm)
          .map(idOf),
      ).toContain(id);
  }
});
