/** The entry point `ruinlab/printed`: what the papers print, right or wrong, to set against what is computed. */
export * as heilpern from "./heilpern.js";
export * as spacings from "./spacings.js";
export * as thesis from "./thesis.js";
export * as thorinWikstad from "./thorin-wikstad.js";
