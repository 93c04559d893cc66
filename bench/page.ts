/** Editing a closed-form cell in the page, against saving the same edit and waiting for `ruinlab preview`. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { PACKAGE_FOLDER } from "../lib/files/paths.js";
import { NEEDS } from "../tests/tools/system-packages.js";
import { CLI, hasTool, median, ms, report } from "./measure.js";

/** It is among the quickest to build, which is the hardest case for the ratio. */
const NOTEBOOK = "notebooks/heilpern/3-independence.ipynb";

/** The edit gives the closed form another reserve, and names that in the table's heading. */
const FORMULA = "form.ratio ** reserve";
const HEADING = "Closed form";

const TURNS = 5;

/** A first build on a busy machine may take this long. */
const PATIENCE_MS = 120_000;

export async function benchPage(): Promise<void> {
  if (!hasTool(() => NEEDS.chromium.find() !== undefined, NEEDS.chromium.packages)) return;
  const cwd = mkdtempSync(join(tmpdir(), "ruinlab-bench-"));
  const notebook = JSON.parse(readFileSync(join(PACKAGE_FOLDER, NOTEBOOK), "utf8"));
  const cell = notebook.cells.find(({ source }: { source: string[] }) => source.join("").includes(FORMULA));
  const original: string = cell.source.join("");
  const edited = (reserve: number): string =>
    original.replace(FORMULA, `form.ratio ** ${reserve}`).replace(`"${HEADING}"`, `"${HEADING} at ${reserve}"`);
  const saveFile = (): void => writeFileSync(join(cwd, "a.ipynb"), JSON.stringify(notebook));
  saveFile();

  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const preview = spawn(process.execPath, [CLI, "preview", "--port", "0"], {
    cwd,
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const started = once(preview.stdout, "data");
  const browser = await chromium.launch({ executablePath: NEEDS.chromium.find(), args: ["--disable-quic"] });
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(`${String(await started).trim()}a.html`);
    await page.waitForSelector(".js-plotly-plot");
    const turns: Record<"rebuild" | "first" | "warm", number>[] = [];
    let reserve = 0;
    const inPage = async (): Promise<void> => {
      const code = page.locator(`.cell[data-cell="${cell.id}"] .cm-content`);
      await code.press("ControlOrMeta+a");
      await page.keyboard.insertText(edited(reserve));
      await page.keyboard.press("Shift+Enter");
    };
    const timed = async (edit: () => unknown): Promise<number> => {
      reserve++;
      const start = performance.now();
      await edit();
      await untilPainted(page, `${HEADING} at ${reserve}`);
      return performance.now() - start;
    };
    for (let turn = 0; turn < TURNS; turn++) {
      const rebuild = await timed(() => {
        cell.source = edited(reserve);
        saveFile();
      });
      await page.waitForSelector(".js-plotly-plot .trace");
      const first = await timed(async () => {
        await page.locator("[data-action=edit]").press("Enter");
        await page.waitForFunction("document.querySelector('.run-bar')");
        await inPage();
      });
      turns.push({ rebuild, first, warm: await timed(inPage) });
    }
    const [rebuild, first, warm] = (["rebuild", "first", "warm"] as const).map((key) =>
      median(turns.map((turn) => turn[key])),
    );
    const against = (what: string, time: number, atMost?: number): void =>
      report({
        what: `${what} against a \`preview\` rebuild`,
        figures: `${ms(time)} / ${ms(rebuild)}`,
        ratio: time / rebuild,
        atMost,
      });
    against("Editing a closed-form cell in the page", warm, 0.1);
    against("The first such edit, with the loading of the editor,", first);
  } finally {
    await browser.close();
    preview.kill();
    await once(preview, "close");
    rmSync(cwd, { recursive: true });
  }
}

/** The test runs before each frame, so the frame that shows the heading is the one in which it passes. */
async function untilPainted(page: Page, heading: string): Promise<void> {
  await page.waitForFunction(
    (text) => [...document.querySelectorAll("th")].some((th) => th.textContent === text),
    heading,
  );
}
