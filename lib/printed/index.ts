/**
 * The entry point `ruinlab/printed`: what the papers print, right or wrong, to set against what is computed. Each
 * source is exported as a constant, since an editor shows no comment for `export * as`.
 */
import * as heilpernModule from "./heilpern.js";
import * as spacingsModule from "./spacings.js";
import * as thesisModule from "./thesis.js";
import * as thorinWikstadModule from "./thorin-wikstad.js";

/**
 * The tables and formulas of S. Heilpern's "Dependent discrete risk processes", as printed, for `compare`.
 *
 * @example
 * const claim = geometric({ ratio: 0.5 });
 * const { value } = ruinProbability({ kind: "discrete", claimProbability: 0.3, claim }, { reserve: 0 });
 * console.log(value, heilpern.table1.rows[0][1]);
 */
export const heilpern = heilpernModule;

/**
 * The tables and formulas of Biard, Lefèvre, Loisel and Nagaraja's paper on Poisson spacings, as printed, for
 * `compare`.
 *
 * @example
 * console.log(spacings.table22.rows, spacings.table22.erratum);
 */
export const spacings = spacingsModule;

/**
 * The numbers and formulas of R. Biard's thesis that differ from the computed ones, as printed, for `compare`.
 *
 * @example
 * console.log(thesis.firstExample.rows, thesis.firstExample.erratum);
 */
export const thesis = thesisModule;

/**
 * O. Thorin and N. Wikstad's finite-time ruin probabilities of 1973, for `compare`.
 *
 * @example
 * console.log(thorinWikstad.finiteHorizon.columns, thorinWikstad.finiteHorizon.rows);
 */
export const thorinWikstad = thorinWikstadModule;
