import sanitizeHtml from "sanitize-html";

const LENGTH = [/^[\d.]+(px|em|rem|%)?$/];
const COLOUR = [/^(#\w+|[a-z]+|rgba?\([\d\s,.%]+\))$/i];

/** HTML with nothing that can run or restyle the page. `imageSource` may replace the address of each image. */
export function sanitize(html: string, imageSource: (source: string) => string = (source) => source): string {
  return sanitizeHtml(html, {
    allowedTags: [...sanitizeHtml.defaults.allowedTags, "img", "details", "summary", "del", "ins"],
    allowedAttributes: {
      "*": ["class", "id", "title", "style", "align"],
      a: ["href", "name"],
      img: ["src", "alt", "width", "height"],
      ol: ["start"],
      td: ["colspan", "rowspan"],
      th: ["colspan", "rowspan", "scope"],
    },
    allowedStyles: { "*": { "text-align": [/^\w+$/], color: COLOUR, "background-color": COLOUR, width: LENGTH } },
    allowedSchemesByTag: { img: ["data", "http", "https"] },
    // A tag that is not allowed is shown as text, so that `a<b and c>d` in a sentence loses nothing.
    disallowedTagsMode: "escape",
    transformTags: {
      img: (tagName, attribs) => ({ tagName, attribs: { alt: "", ...attribs, src: imageSource(attribs.src ?? "") } }),
    },
  });
}
