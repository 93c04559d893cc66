/** The buttons that open the editor. Nothing of the editor itself is loaded until one is pressed. */
import { EDITOR_ASSETS } from "../pages/article.js";
import { loadAsset } from "./assets.js";
import { button, element } from "./element.js";
import { drawFigures, fitFigures } from "./figures.js";
import { remembered } from "./switches.js";

/** What the page's own script lends the editor's. */
export interface PageTools {
  loadAsset: typeof loadAsset;
  drawFigures: typeof drawFigures;
  fitFigures: typeof fitFigures;
  /** The key under which the browser keeps this page's edits. */
  draftKey: string;
}

/** What the editor's assets leave in the window. */
export interface EditorHost {
  /** Opens the editor, and returns what puts the cursor in a cell, or else in the one that suits best. */
  ruinlabEditor(tools: PageTools): (cell?: string) => void;
  ruinlabCells: string;
}

export function offerEditing(): void {
  const opener = document.querySelector<HTMLButtonElement>("[data-action=edit]");
  if (!opener) return;
  const draftKey = `ruinlab-edits ${location.pathname}`;
  const offers: HTMLElement[] = [];
  let focusOn: ReturnType<EditorHost["ruinlabEditor"]> | undefined;
  const open = async (pressed: HTMLButtonElement, cell?: string): Promise<void> => {
    pressed.textContent = "Loading…";
    try {
      await Promise.all(EDITOR_ASSETS.map(loadAsset));
    } catch {
      pressed.textContent = "The editor could not be loaded. Try again";
      return;
    }
    for (const each of [opener, ...offers]) each.remove();
    focusOn ??= (window as unknown as EditorHost).ruinlabEditor({ loadAsset, drawFigures, fitFigures, draftKey });
    focusOn(cell);
  };
  opener.onclick = () => open(opener);
  if (remembered(draftKey)) opener.append(" (you have edits)");
  for (const input of document.querySelectorAll(".cell[data-cell] > .input")) {
    const edit = button("Edit", () => open(edit, input.parentElement?.dataset.cell), "Edit this cell and run it here");
    const offer = element("div", { className: "cell-tools" }, edit);
    input.after(offer);
    offers.push(offer);
  }
}
