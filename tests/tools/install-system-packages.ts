/** Installs what the end-to-end tests lack. Where that fails they will skip, except under CI. */
import { howToInstall, installFromDebian, NEEDS } from "./system-packages.js";

const missing = Object.values(NEEDS).flatMap(({ find, packages }) => (find() ? [] : packages));
if (missing.length > 0 && !installFromDebian(missing)) {
  console.error(`Could not install what some tests need. ${howToInstall(missing)}`);
  if (process.env.CI) process.exitCode = 1;
}
