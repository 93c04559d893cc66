/** What every page runs. */
import { offerEditing } from "./editing.js";
import { drawFigures, keepFiguresFitted } from "./figures.js";
import { followReader } from "./reading.js";
import { offerSearch } from "./search.js";
import { offerSwitches } from "./switches.js";

offerSwitches();
offerSearch();
followReader();
offerEditing();
keepFiguresFitted();
void drawFigures(document);
