/** Installs what the end-to-end tests lack. Where that fails they will skip, except under CI. */
import { installFromConda } from "./conda.js";
import { adviceFor, installFromDebian, NEEDS, type Need, onPath } from "./system-packages.js";

const [micromamba] = onPath("micromamba");
if (micromamba && !NEEDS.jupyterlab.find()) await installFromConda(micromamba);

const lacking = (needs: Need[]): Need[] => needs.filter(({ find }) => !find());
const missing = lacking(Object.values(NEEDS));
const packages = missing.flatMap((need) => need.packages);
if (packages.length > 0) installFromDebian(packages);
for (const need of lacking(missing)) {
  console.error(`Some tests cannot run. ${adviceFor(need)}`);
  if (process.env.CI) process.exitCode = 1;
}
