/** Times are milliseconds since 1970, with no time zone. */

export const DAY = 86_400_000;

/** The mean length of a year, which turns an inter-claim time into years. */
export const YEAR = 365.25 * DAY;

/** Years are counted from here, so that they stay small and their fractions keep more digits. */
const BASE_YEAR = 2000;

export function isoDay(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** The years between two times. Each calendar year counts as exactly 1. */
export function yearsBetween(start: number, end: number): number {
  const [from, to] = [start, end].map((time) => {
    const year = new Date(time).getUTCFullYear();
    return year - BASE_YEAR + (time - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0));
  });
  return to - from;
}
