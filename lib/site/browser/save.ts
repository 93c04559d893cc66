/** A download's address is kept this long, since the browser may first ask where to save it. */
const DOWNLOAD_LIFETIME_MS = 60_000;

/** Offers `text` to the reader as a file. */
export function save(download: string, text: string, type: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(document.createElement("a"), { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}
