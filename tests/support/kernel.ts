/** A kernel that is started as Jupyter starts one, and a client on all five of its channels. */
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { Dealer, Request, Subscriber } from "zeromq";
import { decode, encode } from "../../kernel-setup/wire.js";
import { ROOT, workspace } from "./workspace.js";

export const LAUNCHER = join(ROOT, "dist/kernel-setup/launcher.js");
const KEY = "secret";
const CHANNELS = ["shell", "control", "stdin", "iopub", "hb"];

const stops = [];
afterAll(() => {
  for (const stop of stops) stop();
});

export const until = (find) => vi.waitUntil(find, { timeout: 120_000, interval: 5 });

async function freePorts() {
  const servers = CHANNELS.map(() => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = Object.fromEntries(CHANNELS.map((name, i) => [`${name}_port`, servers[i].address().port]));
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** `parent` gives the arguments of a Node process that stands between the test and the kernel. */
export async function startKernel({ parent = [], env = {}, hash = "sha256" } = {}) {
  const ports = await freePorts();
  const connection = { transport: "tcp", ip: "127.0.0.1", key: KEY, signature_scheme: `hmac-${hash}`, ...ports };
  const home = workspace({ "connection.json": JSON.stringify(connection) });
  const child = spawn(process.execPath, [...parent, LAUNCHER, home.path("connection.json")], {
    cwd: home.folder,
    env: { ...process.env, JUPYTER_DATA_DIR: home.path("jupyter"), ...env },
    detached: true,
  });
  let stderr = "";
  child.stderr.on("data", (text) => {
    stderr += text;
  });
  const exit = once(child, "exit").then(([status, signal]) => ({ status, signal, stderr }));

  const dealer = { linger: 0, routingId: randomUUID(), sendTimeout: 0 };
  const sockets = {
    shell: new Dealer(dealer),
    control: new Dealer(dealer),
    stdin: new Dealer(dealer),
    iopub: new Subscriber({ linger: 0, receiveHighWaterMark: 0 }),
    hb: new Request({ linger: 0 }),
  };
  stops.push(() => [child.kill("SIGKILL"), ...Object.values(sockets).map((socket) => socket.close())]);
  sockets.iopub.subscribe();
  const heard = { shell: [], control: [], stdin: [], iopub: [] };
  for (const name of CHANNELS) sockets[name].connect(`tcp://127.0.0.1:${ports[`${name}_port`]}`);
  for (const [name, messages] of Object.entries(heard))
    void (async () => {
      for await (const frames of sockets[name]) messages.push(decode(KEY, frames, hash));
    })();
  await until(() => heard.iopub.some(({ type }) => type === "iopub_welcome"));

  /** `published` is what the request has caused so far, and `done` resolves once it has its idle status. */
  const send = (type, content = {}, { channel = "shell", key = KEY, hasReply = true } = {}) => {
    const { id, frames } = encode(key, type, content, { hash });
    void sockets[channel].send(frames);
    const caused = (name) => heard[name].filter(({ parent }) => parent === id);
    const published = () => caused("iopub");
    const printed = () => published().reduce((text, { content }) => text + (content.text ?? ""), "");
    const done = async () => {
      await until(() => published().some(({ content }) => content.execution_state === "idle"));
      const reply = hasReply ? await until(() => caused(channel)[0]) : undefined;
      const types = published().map(({ type, content }) => content.execution_state ?? type);
      const result = published().find(({ type }) => type === "execute_result")?.content.data["text/plain"];
      return { type: reply?.type, reply: reply?.content, types, result, printed: printed(), published: published() };
    };
    return { caused, published, printed, done };
  };
  const execute = (code, fields) => send("execute_request", { code, ...fields });
  return {
    ...home,
    child,
    exit,
    sockets,
    heard,
    ports,
    send,
    execute,
    ask: (type, content, options) => send(type, content, options).done(),
    run: (code, fields) => execute(code, fields).done(),
    interrupt: () => send("interrupt_request", {}, { channel: "control" }).done(),
  };
}
