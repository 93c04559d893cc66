/** The search. Its texts are loaded when it is first opened, from a script beside the pages. */
import MiniSearch from "minisearch";

interface SearchText {
  address: string;
  page: string;
  title: string;
  text: string;
}

/** A reader refines the query sooner than scroll through more results than this. */
const MAX_RESULTS = 20;

/** An excerpt has this many characters before the match and after it, which fills about two lines. */
const EXCERPT = { before: 50, after: 130 };

/** In a shorter word, one wrong letter often spells another word, so no typing error is allowed for. */
const MIN_FUZZY_LENGTH = 5;

/** In a longer word, this fraction of the letters may be wrong. */
const FUZZINESS = 0.2;

/** A match in a heading, or in the page's title, counts this many times as much as one in the text. */
const BOOST = { title: 3, page: 1.5 };

const plain = (text: string): string => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** The words around the first match. */
function excerpt(text: string, terms: string[]): (Node | string)[] {
  for (const { 0: word, index } of text.matchAll(/[\p{L}\p{N}]+/gu)) {
    if (!terms.includes(plain(word))) continue;
    const end = index + word.length;
    return [
      `${index > EXCERPT.before ? "…" : ""}${text.slice(Math.max(index - EXCERPT.before, 0), index)}`,
      element("mark", word),
      `${text.slice(end, end + EXCERPT.after)}…`,
    ];
  }
  return [text.slice(0, EXCERPT.before + EXCERPT.after)];
}

async function loadIndex(root: string): Promise<(query: string) => HTMLElement[]> {
  await new Promise((onload, onerror) =>
    document.head.append(Object.assign(element("script"), { src: `${root}assets/texts.js`, onload, onerror })),
  );
  const texts = (window as unknown as { ruinlabTexts: SearchText[] }).ruinlabTexts;
  const index = new MiniSearch({
    fields: ["title", "page", "text"],
    processTerm: plain,
    tokenize: (text) => text.split(/[^\p{L}\p{N}\p{M}]+/u),
  });
  index.addAll(texts.map((text, id) => ({ ...text, id })));
  return (query) =>
    index
      .search(query, {
        prefix: true,
        fuzzy: (term) => term.length >= MIN_FUZZY_LENGTH && FUZZINESS,
        combineWith: "AND",
        boost: BOOST,
      })
      .slice(0, MAX_RESULTS)
      .map(({ id, terms }) => {
        const { address, page, title, text } = texts[id];
        const link = element(
          "a",
          element("small", page),
          element("strong", title),
          element("span", ...excerpt(text, terms)),
        );
        return element("li", Object.assign(link, { href: root + address }));
      });
}

export function offerSearch(): void {
  const dialog = document.querySelector<HTMLDialogElement>("dialog#site-search");
  if (!dialog) return;
  const [input, status, list] = ["input", "[role=status]", "ul"].map((part) => dialog.querySelector(part)) as [
    HTMLInputElement,
    Element,
    Element,
  ];
  let index: ReturnType<typeof loadIndex> | undefined;
  const update = async (): Promise<void> => {
    index ??= loadIndex(document.documentElement.dataset.root ?? "");
    const found = (await index.catch(() => undefined))?.(input.value);
    list.replaceChildren(...(found ?? []));
    const count =
      found?.length === MAX_RESULTS
        ? `The best ${MAX_RESULTS} results`
        : `${found?.length || "No"} result${found?.length === 1 ? "" : "s"}`;
    status.textContent = found ? input.value.trim() && count : "The search's texts could not be loaded.";
  };
  const open = (): void => {
    dialog.showModal();
    input.select();
    void update();
  };
  input.addEventListener("input", update);
  document.querySelector("[data-action=search]")?.addEventListener("click", open);
  dialog.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.click();
  });
  dialog.addEventListener(
    "click",
    ({ target }) => (target === dialog || (target as Element).closest("a, button")) && dialog.close(),
  );
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey } = event;
    // In a cell's editor these keys are for the code.
    if ((event.target as HTMLElement).isContentEditable) return;
    const stops = [input, ...list.querySelectorAll("a")];
    if (!dialog.open && (key === "/" || (key === "k" && (ctrlKey || metaKey)))) open();
    else if (dialog.open && key === "Escape") dialog.close();
    else if (dialog.open && /^Arrow(Up|Down)/.test(key))
      stops[stops.indexOf(document.activeElement as HTMLInputElement) + (key === "ArrowUp" ? -1 : 1)]?.focus();
    else return;
    event.preventDefault();
  });
}
