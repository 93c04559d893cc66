/** The words of our own rendered HTML, for titles and for the search. */

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'", "#x27": "'", nbsp: " " };

/** KaTeX writes each formula three times over. Only its visible characters are kept. */
export function plainText(html: string): string {
  return html
    .replace(
      /<(math|noscript|form|summary)\b.*?<\/\1>|<p class="downloads.*?<\/p>|<td(?! class="words")[^>]*>[^a-z<]*<\/td>/gs,
      "",
    )
    .replace(/<\/(p|li|t[dh]|div|pre|figcaption|h\d)>/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(/&(\w+|#\w+);/g, (whole, name) => ENTITIES[name] ?? whole)
    .replace(/[\s\u200b]+/g, " ")
    .trim();
}
