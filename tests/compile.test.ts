/** `npx ruinlab` in a clone. The scripts are the real ones, and the sources are small stand-ins that compile quickly. */
import { cpSync, existsSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { eventually, ROOT, start, workspace } from "./support/workspace.js";

test.skipIf(process.platform === "win32")(
  "it compiles what has changed, says so, and survives being stopped",
  async () => {
    const main = (word) => `#!/usr/bin/env node\nconsole.log("${word}");`;
    const { folder, path, write } = workspace({
      "tsconfig.json": JSON.stringify({
        compilerOptions: {
          rootDir: ".",
          module: "NodeNext",
          lib: ["ES2023"],
          types: [],
          declaration: true,
          skipLibCheck: true,
        },
        include: ["lib", "scripts"],
      }),
      "lib/console.d.ts": "declare const console: { log(text: string): void };",
      "lib/cli/main.ts": main("first"),
      "lib/gone.ts": "export {};",
      "scripts/bundle.ts": "for (;;);",
    });
    for (const file of ["package.json", "scripts/compile.js", "scripts/ruinlab.js"])
      cpSync(join(ROOT, file), path(file));
    const npx = () =>
      start("npx", ["--offline", "ruinlab"], {
        cwd: folder,
        detached: true,
        env: { npm_config_cache: path(".npm"), npm_config_loglevel: "warn" },
      });
    const drafts = () => readdirSync(folder).filter((name) => name.startsWith(".dist-"));

    expect(await npx().done).toMatchObject({ status: 1, stderr: expect.stringContaining('Run "npm install"') });
    write("node_modules/.package-lock.json", "{}");
    symlinkSync(join(ROOT, "node_modules/typescript"), path("node_modules/typescript"));
    for (const signal of ["SIGKILL", "SIGINT"]) {
      const earlier = drafts();
      const { child, done } = npx();
      await eventually(() => expect(drafts().filter((name) => !earlier.includes(name))).toHaveLength(1));
      process.kill(-child.pid, signal);
      expect((await done).stderr).toContain("Compiling ruinlab");
      expect(existsSync(path("dist"))).toBe(false);
    }

    write("scripts/bundle.ts", "export {};");
    expect(await npx().done).toMatchObject({ status: 0, stdout: "first\n" });
    expect(await npx().done).toMatchObject({ stdout: "first\n", stderr: expect.not.stringContaining("Compiling") });
    write("lib/cli/main.ts", `${main("broken")} const wrong: number = "";`);
    expect(await npx().done).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("dist/ is as it was"),
    });
    expect((await start(process.execPath, [path("dist/lib/cli/main.js")]).done).stdout).toBe("first\n");
    write("lib/cli/main.ts", main("second"));
    rmSync(path("lib/gone.ts"));
    expect(await npx().done).toMatchObject({ stdout: "second\n", stderr: expect.stringContaining("have changed") });
    expect([readdirSync(path("dist/lib")), drafts()]).toEqual([["cli"], []]);
  },
);
