/** What each reason for leaving out a row means, and how it is worded. */
import type { SkipCode, Skipped } from "./claims.js";

interface SkipCause {
  words: string;
  /** What is wrong with the cell, where one cell is to blame. */
  cellFault?: string;
  /** The row may be a real claim that the fit lacks, so the user is warned. */
  mayBeClaim: boolean;
}

const CAUSES: Record<SkipCode, SkipCause> = {
  "above-header": { words: "it is above the header", mayBeClaim: true },
  total: { words: "it is a total", mayBeClaim: false },
  "missing-date": { words: "no date", mayBeClaim: true },
  "unreadable-date": { words: "no date", cellFault: "is not one", mayBeClaim: true },
  "missing-amount": { words: "no amount", mayBeClaim: true },
  "unreadable-amount": { words: "no amount", cellFault: "is not a number", mayBeClaim: true },
  "negative-amount": { words: "the amount is negative", mayBeClaim: true },
  "zero-amount": { words: "the amount is zero", mayBeClaim: false },
  "outside-window": { words: "the date is outside the window", mayBeClaim: false },
  "below-threshold": { words: "the amount is below the reporting threshold", mayBeClaim: false },
};

/** `cell` is the text that could not be read, for the codes that blame a cell. */
export function skippedRow(line: number, code: SkipCode, cell?: string): Skipped {
  const { words, cellFault } = CAUSES[code];
  return cell === undefined
    ? { line, reason: words, code }
    : { line, reason: `${words}: "${cell}" ${cellFault}`, code, cell };
}

export function isUnreadable({ code }: Skipped): boolean {
  return code !== undefined && CAUSES[code].cellFault !== undefined;
}

export function mayBeClaim({ code }: Skipped): boolean {
  return code !== undefined && CAUSES[code].mayBeClaim;
}

/** The reason of this row, worded to stand for several rows with its code. */
export function sharedReason({ reason, code, cell }: Skipped): string {
  return code && cell !== undefined ? `${CAUSES[code].words}, as with "${cell}"` : reason;
}
