/** The entry point of assets/editor.js, which a page loads when its reader asks to edit. */
import type { EditorHost } from "../editing.js";
import { Session } from "./session.js";

const host = window as unknown as EditorHost;

host.ruinlabEditor = (tools) => {
  const session = new Session(tools, host.ruinlabCells);
  return (cell) => session.focus(cell);
};
