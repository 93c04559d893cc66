/** What every page runs. */
import { drawFigures } from "./figures.js";
import { followReader } from "./reading.js";
import { offerSearch } from "./search.js";
import { offerSwitches } from "./switches.js";

offerSwitches();
offerSearch();
followReader();
drawFigures();
