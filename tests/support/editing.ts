/** Edits and runs the cells of a built page, as a reader does. */

export const cellsOn = (page) => page.locator(".cell[data-cell]");

export async function openEditor(page) {
  await page.click("[data-action=edit]");
  await page.waitForSelector(".run-bar");
}

/** Waits until the run that `step` starts has ended. */
export async function afterRun(page, step) {
  await step;
  await page.waitForSelector(".run-bar[data-running=false]", { timeout: 150_000 });
}

export const runAll = (page) => afterRun(page, page.getByRole("button", { name: "Run all" }).click());

/** Replaces the cell's code, without running it. */
export async function write(cell, code) {
  await cell.locator(".cm-content").press("ControlOrMeta+a");
  await cell.page().keyboard.insertText(code);
}

export async function writeAndRun(cell, code) {
  await write(cell, code);
  await afterRun(cell.page(), cell.page().keyboard.press("Shift+Enter"));
}

export const outputOf = async (cell) => (await cell.locator(".outputs").textContent()).trim();

/** Each table's CSV text, by the name of its download. */
export async function tablesOn(page) {
  const links = await page.locator("a[download$='.csv']").evaluateAll((all) => all.map((a) => [a.download, a.href]));
  return links.map(([name, address]) => [name, Buffer.from(address.split(",")[1], "base64").toString()]);
}
