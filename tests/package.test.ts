/** The package, installed from a git URL. reports.test.ts installs the tarball, and builds the whole site from it. */
import { expect, test } from "vitest";
import { expectUsable, installFromGit } from "./support/install.js";

test("installed from a git URL, it does all that it does here", { timeout: 900_000 }, async () => {
  const home = await installFromGit();
  await expectUsable(home);
  await home.ruinlab(["build", "node_modules/ruinlab/notebooks/albrecher-boxma-ivanovs", "--strict", "--out", "paper"]);
  expect(home.read("paper/site/2-two-exponentials.html")).toContain("data-live");
});
