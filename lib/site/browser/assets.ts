/**
 * Loads a script or a style sheet when it is first needed: from beside a site's pages, or from inside a single page.
 */
import { element } from "./element.js";

const { root = "", assets = "" } = document.documentElement.dataset;
const loads = new Map(assets.split(" ").map((name): [string, Promise<unknown>] => [name, Promise.resolve()]));

export function loadAsset(name: string): Promise<unknown> {
  const load =
    loads.get(name) ??
    add(name).catch(() => {
      loads.delete(name);
      throw new Error(`${name} could not be loaded`);
    });
  loads.set(name, load);
  return load;
}

async function add(name: string): Promise<unknown> {
  const isScript = name.endsWith(".js");
  const packed = document.querySelector(`script[data-asset="${name}"]`)?.textContent;
  const address = packed ? await unpack(packed, isScript ? "text/javascript" : "text/css") : `${root}assets/${name}`;
  return new Promise((onload, onerror) => {
    if (isScript) document.head.append(element("script", { src: address, onload, onerror }));
    else {
      // The site's own styles build on KaTeX's, and the editor's build on the site's.
      const link = element("link", { rel: "stylesheet", href: address, onload, onerror });
      document.head[name === "katex.css" ? "prepend" : "append"](link);
    }
  });
}

async function unpack(base64: string, type: string): Promise<string> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  const whole = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).blob();
  return URL.createObjectURL(new Blob([whole], { type: `${type};charset=utf-8` }));
}
