/** `ruinlab fit`. */
import { fitClaims } from "../claims/fit/index.js";
import type { Fit, FitOptions } from "../claims/fit/types.js";
import { readClaims } from "../claims/read/index.js";
import { type ReadOptions, splitOptions } from "../claims/read/options.js";
import { modelInWords } from "../claims/report/summary.js";
import { dependenceEvidence, familyRanking, skippedByReason, testResults } from "../claims/report/tables.js";
import { counted, inWords, withoutRoundingNoise } from "../claims/words.js";
import { tableText } from "../display/table-formats.js";

/** A terminal gets this many ranges of lines for each reason, which fill a few lines of it. --json lists all. */
const MAX_STRETCHES = 30;

export function printSkippedRows(fit: Fit): void {
  for (const { reason, count, lines } of skippedByReason(fit, MAX_STRETCHES)) {
    console.error(`Left out ${counted(count, "row")} (${reason}): line${count > 1 ? "s" : ""} ${lines}`);
  }
}

export async function fitFile(
  file: string,
  { json, ...options }: ReadOptions & FitOptions & { json?: boolean },
): Promise<void> {
  const [read, rest] = splitOptions(options);
  const fit = fitClaims(await readClaims(file, read), rest);
  printSkippedRows(fit);
  for (const assumption of fit.assumptions) console.error(`Assumed: ${assumption}`);
  for (const warning of fit.warnings) console.error(`Warning: ${warning}`);
  if (json) return console.log(JSON.stringify(fit));
  const opening = [
    `${counted(fit.claims, "claim")} from ${fit.first} to ${fit.last}, with a total of ${withoutRoundingNoise(fit.total)}.`,
    `${inWords(fit.rate, 6)} claims and a premium of ${inWords(fit.premium, 6)} a year.`,
    `${modelInWords(fit)} --json prints the model.`,
  ];
  const tables = [
    familyRanking(fit),
    testResults(fit),
    ...(fit.dependence.fits.length > 0 ? [dependenceEvidence(fit)] : []),
  ];
  console.log([opening.join("\n"), ...tables.map(tableText)].join("\n\n"));
}
