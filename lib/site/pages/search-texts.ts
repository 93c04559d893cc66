import { type Article, pageAddress } from "./article.js";
import { type Contents, withoutSubtitle } from "./contents.js";

/** The script that hands the search its texts. A page on file:// may load a script, but may not fetch data. */
export function searchScript({ chapters }: Contents, front: Article): string {
  const pages = chapters.flatMap(({ title: chapter, pages }) =>
    pages.map(({ name, title, article }) => ({
      address: pageAddress(name),
      page: [withoutSubtitle(chapter), title].filter(Boolean).join(" › "),
      article,
    })),
  );
  const texts = [{ address: "index.html", page: front.title, article: front }, ...pages].flatMap(
    ({ address, page, article }) =>
      (article?.sections ?? []).map(({ id, level, title, text }) => ({
        address: level > 1 && id ? `${address}#${id}` : address,
        page,
        title,
        text,
      })),
  );
  return `window.ruinlabTexts = ${JSON.stringify(texts)};\n`;
}
