/** What makes a build run a notebook again. */
import { cpSync, readdirSync, rmSync, symlinkSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, start, workspace } from "./support/workspace.js";

const READER = `import * as fs from "node:fs";
  console.log("read", fs.readFileSync("data.txt", "utf8"), fs.existsSync("later.txt"));`;

test("a notebook runs again when it, its data or the library changes, or under --force, and not otherwise", async () => {
  const { folder, read, write, path } = workspace({ "a.ipynb": [READER], "data.txt": "one" });
  // A copy of the package, so that its code can change.
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), path(`copy/${name}`), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), path("copy/node_modules"), "junction");
  const build = async (...flags) => {
    const command = [path("copy/dist/lib/cli/main.js"), "build", "a.ipynb", ...flags];
    const { stderr } = await start(process.execPath, command, { cwd: folder }).done;
    return `${/\] (\w+)/.exec(stderr)?.[1] ?? stderr}: ${/read (\w+ \w+)/.exec(read("outputs/site/a.html"))[1]}`;
  };

  expect(await build()).toBe("built: one false");
  for (const name of ["a.ipynb", "data.txt"]) utimesSync(path(name), 1, 1);
  write("other.txt", "");
  for (const name of ["site", "notebooks"]) rmSync(path(`outputs/${name}`), { recursive: true });
  expect(await build()).toBe("unchanged: one false");

  write("data.txt", "two");
  utimesSync(path("data.txt"), 1, 1);
  expect(await build()).toBe("built: two false");
  write("later.txt", "");
  expect(await build()).toBe("built: two true");
  write("a.ipynb", [READER, { markdown: "More" }]);
  expect(await build()).toBe("built: two true");
  writeFileSync(path("copy/dist/lib/numerics/sum.js"), "\n", { flag: "a" });
  expect(await build()).toBe("built: two true");
  expect(await build("--force")).toBe("built: two true");
  expect(await build()).toBe("unchanged: two true");
  for (const name of readdirSync(path("outputs/.ruinlab-cache"))) write(`outputs/.ruinlab-cache/${name}`, "{");
  expect(await build()).toBe("built: two true");
});

test("files read by a data frame or an import count too, and a notebook that runs a program is never kept", async () => {
  const { ruinlab, write } = workspace({
    "frame.ipynb": ['import { readCSV } from "danfojs-node"; await readCSV("data.csv")'],
    "helper.ipynb": ['import { size } from "./helper"; size'],
    "program.ipynb": ['import { execFileSync } from "node:child_process"; execFileSync(process.execPath, ["-v"])'],
    "data.csv": "a\n1\n",
    "helper.ts": 'export { size } from "./inner/size.js";',
    "inner/size.js": "export const size = 1;",
  });
  const built = async () => (await ruinlab(["build"])).stderr.match(/(?<=built )\w+/g).sort();
  expect(await built()).toEqual(["frame", "helper", "program"]);
  expect(await built()).toEqual(["program"]);
  write("data.csv", "a\n2\n");
  write("inner/size.js", "export const size = 2;");
  expect(await built()).toEqual(["frame", "helper", "program"]);
});
