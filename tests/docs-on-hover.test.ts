/** Every export and every field has a comment on hover, and every function an example, which is compiled and run. */
import { mkdirSync, symlinkSync } from "node:fs";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { csvOf, simulate } from "./support/claims.js";
import { expectStatedValues, printingValues } from "./support/examples.js";
import { COMPILER_OPTIONS, ENTRY_POINTS, exportsOf } from "./support/exports.js";
import { ROOT, start, workspace } from "./support/workspace.js";

const END = "=== end of example ===";

/** Examples leave out their imports, so each script gets those of its own entry point and of the library. */
function importsFor(entryPoint) {
  return [...new Set(["ruinlab", entryPoint])].map((from) => {
    const names = exportsOf(from).map(({ name, isValue }) => (isValue ? name : `type ${name}`));
    return `import { ${names.join(", ")} } from "${from}";`;
  });
}

describe.each([...ENTRY_POINTS.keys()])("%s", (entryPoint) => {
  const all = exportsOf(entryPoint);

  test("every export and every field has a comment", () => {
    const items = all.flatMap((item) => [item, ...item.fields]);
    expect(items.length).toBeGreaterThan(0);
    expect(items.filter(({ comment }) => comment.trim() === "").map(({ name }) => name)).toEqual([]);
  });

  test("every function has an example that calls it", () => {
    const calls = ({ name, examples }) => examples.some((code) => code.includes(`${name}(`));
    expect(all.filter((item) => item.isFunction && !calls(item)).map(({ name }) => name)).toEqual([]);
  });

  test("the examples compile, run, and give the values in their comments", async () => {
    const examples = all.flatMap((item) => item.examples);
    const blocks = examples.map((code) => `{\n${printingValues(code)}\n}\nconsole.log("${END}");`);
    const script = [...importsFor(entryPoint), ...blocks].join("\n");
    const { folder, path } = workspace({
      "examples.mts": script,
      "claims.csv": csvOf(simulate({ seed: 1, rate: 6, years: 5 })),
    });
    mkdirSync(path("node_modules"));
    symlinkSync(ROOT, path("node_modules/ruinlab"), "junction");

    const program = ts.createProgram([path("examples.mts")], COMPILER_OPTIONS);
    const mistakes = ts.getPreEmitDiagnostics(program).map(({ start: at, messageText }) => {
      return `${script.slice(at).split("\n")[0]}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
    });
    expect(mistakes).toEqual([]);
    program.emit();
    const { status, stdout, stderr } = await start(process.execPath, ["examples.mjs"], {
      cwd: folder,
      env: { NO_COLOR: "1" },
    }).done;
    expect(status, stderr).toBe(0);
    const printed = stdout.split(END);
    for (const [i, code] of examples.entries()) expectStatedValues(code, printed[i]);
  });
});
