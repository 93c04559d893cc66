/** Serves one folder on loopback, and tells its open pages to reload or to show what went wrong. */
import { once } from "node:events";
import { readFile, realpath } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { messageOf, Refusal } from "../checks/refusal.js";
import { isWithin } from "../files/paths.js";

const HOST = "127.0.0.1";

/** It stays clear of the ports that Jupyter and the common development servers take. */
const DEFAULT_PORT = 8400;

/** The address of the stream of build events. It starts with a dot, so that no file of the site can have it. */
const EVENTS = "/.events";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".woff2": "font/woff2",
};

export interface Status {
  /** It changes after each build, which tells an open page to reload. */
  version: string;
  isBuilding: boolean;
  errors: string[];
}

export class PreviewServer {
  private readonly server = createServer((request, response) => void this.answer(request, response));
  private readonly listeners = new Set<ServerResponse>();
  private status: Status = { version: "", isBuilding: true, errors: [] };

  constructor(private readonly folder: string) {}

  /** Returns the address. Without a `port` it takes the default one, or else any that is free. */
  async listen(port?: number): Promise<string> {
    try {
      await once(this.server.listen(port ?? DEFAULT_PORT, HOST), "listening");
    } catch (error) {
      if (port === undefined) return this.listen(0);
      throw new Refusal(
        `cannot listen on port ${port} (${(error as NodeJS.ErrnoException).code ?? messageOf(error)}). Choose another --port`,
      );
    }
    return `http://${HOST}:${(this.server.address() as AddressInfo).port}/`;
  }

  announce(change: Partial<Status>): void {
    this.status = { ...this.status, ...change };
    for (const listener of this.listeners) listener.write(`data: ${JSON.stringify(this.status)}\n\n`);
  }

  close(): void {
    this.server.close();
    this.server.closeAllConnections();
  }

  private async answer({ method, url = "/", headers }: IncomingMessage, response: ServerResponse): Promise<void> {
    const send = (status: number, type: string): ServerResponse =>
      response.writeHead(status, {
        "Content-Type": type,
        "Cache-Control": "no-store",
        "X-Content-Type-Options": "nosniff",
      });
    // This stops DNS rebinding, in which another site points a name of its own at this machine so as to read the pages.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(headers.host ?? ""))
      return void send(403, "text/plain").end("Open this preview as 127.0.0.1 or localhost.\n");
    if (method !== "GET" && method !== "HEAD") return void send(405, "text/plain").end("The preview is read-only.\n");
    const path = url.replace(/[?#].*/s, "").replace(/\/$/, "/index.html");
    if (path === EVENTS) {
      this.listeners.add(send(200, "text/event-stream").on("close", () => this.listeners.delete(response)));
      return this.announce({});
    }
    // The version is taken first, so that a page read during a build is loaded again after it.
    const { version, isBuilding } = this.status;
    const content = await this.read(path).catch(() => undefined);
    const type = content ? (TYPES[extname(path)] ?? "application/octet-stream") : TYPES[".html"];
    const absent = `<!doctype html><html lang="en"><title>ruinlab</title><p style="font: 1rem system-ui">${isBuilding ? "This page is not built yet." : 'There is no such page. Try the <a href="/">front page</a>.'}</p>`;
    const script = `<script>(${followBuilds})(${JSON.stringify(EVENTS)}, ${JSON.stringify(version)})</script>`;
    send(content ? 200 : 404, type).end(type === TYPES[".html"] ? `${content ?? absent}${script}` : content);
  }

  private async read(path: string): Promise<Buffer | undefined> {
    const parts = decodeURIComponent(path).split(/[/\\]/);
    if (parts.some((part) => part.startsWith("."))) return undefined;
    const [root, file] = await Promise.all([realpath(this.folder), realpath(join(this.folder, ...parts))]);
    return isWithin(root, file) ? readFile(file) : undefined;
  }
}

/** Runs in the browser, from its source text, so it may use nothing from outside itself. */
function followBuilds(address: string, loaded: string): void {
  const box = Object.assign(document.createElement("pre"), {
    id: "ruinlab-preview",
    role: "alert",
    hidden: true,
    tabIndex: 0,
  });
  box.style.cssText =
    "position:fixed;inset:auto 1rem 1rem auto;z-index:2000;max-width:calc(100vw - 2rem);max-height:50vh;overflow:auto;margin:0;padding:.8rem 1rem;border-radius:6px;white-space:pre-wrap;color:#fff";
  document.body.append(box);
  let events: EventSource | undefined;
  // A browser allows six connections to one server, so only the tabs in view hold one.
  const follow = (): void => {
    events?.close();
    if (document.hidden) return;
    events = new EventSource(address);
    events.onmessage = ({ data }) => {
      const { version, isBuilding, errors }: Status = JSON.parse(data);
      if (version !== loaded) return location.reload();
      box.textContent = isBuilding ? "Building…" : errors.join("\n\n");
      box.style.background = isBuilding ? "#0b5fa5" : "#8f1d17";
      box.hidden = !box.textContent;
    };
  };
  document.addEventListener("visibilitychange", follow);
  follow();
}
