/** `ruinlab build --set`, from the command line to the files that it writes. */
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "./support/workspace.js";

test("set values reach the page and the cache, and leave the tables and the scorecard alone", async () => {
  const { ruinlab, read, write, path } = workspace({
    "notebooks/book/scorecard.json": JSON.stringify({ source: "A book", items: { "Table 1": "a.ipynb#table-1" } }),
    "notebooks/book/a.ipynb": [
      { markdown: "# Costs" },
      { tags: ["parameters"], code: 'const premium = 12, twice = 2 * premium, label = "x";' },
      `import { compare, table } from "ruinlab";
      const columns = [{ name: "Case", values: [1] }, { name: "Twice", values: [twice] }];
      compare(table({ name: "costs", title: label, columns }), { parameters: {}, columns: ["Case", "Twice"], rows: [[1, "24"]] })`,
    ],
    "values.yaml": "premium: 15\nlabel: <img src=x>`$",
  });
  const build = async (...flags) => /\] (\w+)/.exec((await ruinlab(["build", ...flags])).stderr)?.[1];
  const committed = () =>
    ["tables/book/a/costs.csv", "tables/.ruinlab.json", "site/index.html"].map((name) => read(`outputs/${name}`));
  expect(await build()).toBe("built");
  const before = committed();
  expect(before[2]).toContain('data-mark="matches"');

  expect(await build("--parameters", "values.yaml")).toBe("built");
  const page = read("outputs/site/book/a.html");
  expect(page).toContain("<code>premium = 15</code> in place of <code>12</code>");
  expect(page).toMatch(/<td>30<\/td>.*No longer applies/s);
  expect(page).not.toMatch(/<img|<mark>|Differs\./);
  const stored = read("outputs/notebooks/book/a.ipynb");
  expect(stored).toMatch(/Parameters were set.*const premium = 15, twice/s);
  expect(stored.match(/No longer applies/g)).toHaveLength(3);
  expect(read("outputs/notebooks/book/a.tables/costs.csv")).toContain("1,30,24");
  const [table, list, front] = committed();
  expect([table, list]).toEqual(before.slice(0, 2));
  expect(front).toContain('data-mark="matches"');

  expect(await build("--parameters", "values.yaml", "--set", "premium=15")).toBe("unchanged");
  expect(await build("--parameters", "values.yaml", "--set", "premium=16")).toBe("built");
  expect(await build()).toBe("unchanged");
  expect(committed()).toEqual(before);
  expect(read("outputs/site/book/a.html")).toMatch(/<td>24<\/td>.*Matches\./s);
  expect(existsSync(path("outputs/notebooks/book/a.tables"))).toBe(false);

  write("notebooks/bare.ipynb", ["1"]);
  expect(await ruinlab(["build", "--set", "premium=1"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^ruinlab: .*bare.ipynb: no code cell has the tag "parameters"/),
  });
});
