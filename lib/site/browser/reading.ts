/** A section is the current one once its heading is within this fraction of the window from the top. */
const READING_LINE = 0.25;

/** Marks the reader's place in the outline, and lets the keyboard scroll whatever overflows. */
export function followReader(): void {
  const outline = document.querySelector<HTMLDetailsElement>(".outline details");
  if (outline && getComputedStyle(outline.parentElement as Element).position !== "sticky") outline.open = false;
  const links = [...document.querySelectorAll<HTMLAnchorElement>(".outline a")];
  const headings = links.map(({ hash }) => document.getElementById(decodeURIComponent(hash.slice(1))));
  const mark = (): void => {
    const place = headings.findLastIndex(
      (heading) => (heading?.getBoundingClientRect().top ?? Infinity) < innerHeight * READING_LINE,
    );
    for (const [i, link] of links.entries()) link.ariaCurrent = i === place ? "location" : null;
  };
  addEventListener("scroll", mark, { passive: true });
  mark();

  new ResizeObserver(() => makeFocusable(document)).observe(document.querySelector("main") as Element);
  void document.fonts.ready.then(() => makeFocusable(document));
}

export function makeFocusable(root: ParentNode): void {
  for (const box of root.querySelectorAll<HTMLElement>(".scroll, .output, pre, .katex-display")) {
    // Sizes are rounded to whole pixels, so a difference of one is no overflow.
    const isCut =
      box.scrollWidth > box.clientWidth + 1 || (box.tagName === "PRE" && box.scrollHeight > box.clientHeight + 1);
    if (isCut) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}
