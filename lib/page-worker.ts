/** The entry point of the worker in which a page runs cells. It holds the modules that they can import. */
import * as library from "./browser.js";
import * as claims from "./claims/index.js";
import * as printed from "./printed/index.js";
import { serveCells } from "./site/browser/cells/worker.js";

serveCells({ ruinlab: library, "ruinlab/claims": claims, "ruinlab/printed": printed });
