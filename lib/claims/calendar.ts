/** Times are milliseconds since 1970, with no time zone. */

export const DAY = 86_400_000;

/** The length of a year, for a wait between claims. */
export const YEAR = 365.25 * DAY;

export function isoDay(time: number): string {
  return new Date(time).toISOString().slice(0, 10);
}

/** The years between two times. Each calendar year counts as exactly 1. */
export function yearsBetween(start: number, end: number): number {
  const [from, to] = [start, end].map((time) => {
    const year = new Date(time).getUTCFullYear();
    return year - 2000 + (time - Date.UTC(year, 0)) / (Date.UTC(year + 1, 0) - Date.UTC(year, 0));
  });
  return to - from;
}
