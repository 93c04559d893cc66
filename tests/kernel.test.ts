/** The kernel's registration, and its side of the protocol. */
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { Dealer, Subscriber } from "zeromq";
import { kernelFolder } from "../kernel-setup/kernelspec.js";
import { decode, encode } from "../kernel-setup/wire.js";
import { ROOT, start, workspace } from "./support/workspace.js";

const LAUNCHER = join(ROOT, "dist/kernel-setup/launcher.js");

test("installs with no Python, keeps the user's settings, and uninstalls", async () => {
  const { ruinlab, read, write, path } = workspace();
  const kernel = (action) => ruinlab(["kernel", action], { env: { JUPYTER_DATA_DIR: path("data"), PATH: "" } });
  const file = "data/kernels/ruinlab/kernel.json";
  expect((await kernel("install")).status).toBe(0);
  write(file, JSON.stringify({ ...JSON.parse(read(file)), argv: [], env: { MINE: "1" } }));
  await kernel("install");
  expect(JSON.parse(read(file))).toMatchObject({
    argv: [process.execPath, LAUNCHER, "{connection_file}"],
    env: { MINE: "1" },
  });
  expect((await kernel("uninstall")).status).toBe(0);
  expect(readdirSync(path("data/kernels"))).toEqual([]);

  write(file, '{"argv": ["someone", "else"]}');
  for (const action of ["install", "uninstall"]) expect((await kernel(action)).status).toBe(2);
  expect(read(file)).toContain("someone");
});

test("finds Jupyter's folder on each system", () => {
  expect(kernelFolder({}, "linux", "home")).toBe(join("home/.local/share/jupyter/kernels/ruinlab"));
  expect(kernelFolder({}, "darwin", "home")).toBe(join("home/Library/Jupyter/kernels/ruinlab"));
  expect(kernelFolder({ APPDATA: "roaming" }, "win32", "home")).toBe(join("roaming/jupyter/kernels/ruinlab"));
});

test.each([
  { ip: "0.0.0.0", key: "secret" },
  { ip: "127.0.0.1", key: "" },
])("refuses to listen with %j", async (connection) => {
  const { path } = workspace({ "connection.json": JSON.stringify({ transport: "tcp", ...connection }) });
  const { status, stderr } = await start(process.execPath, [LAUNCHER, path("connection.json")]).done;
  expect([status, stderr]).toEqual([2, expect.stringContaining("127.0.0.1 and a signing key")]);
});

test("listens on loopback, ignores a wrong signature, aborts the queue behind an error, and can be interrupted", async (context) => {
  const key = "secret";
  const { path, folder } = workspace({ "connection.json": JSON.stringify({ transport: "tcp", ip: "127.0.0.1", key }) });
  const stdio = ["pipe", "pipe", "pipe", "ipc"];
  const { child } = start(process.execPath, [LAUNCHER, path("connection.json")], {
    cwd: folder,
    stdio,
    detached: true,
  });
  const shell = new Dealer({ linger: 0 });
  const iopub = new Subscriber({ linger: 0 });
  context.onTestFinished(() => [child.kill("SIGKILL"), shell.close(), iopub.close()]);
  const [ports] = await once(child, "message");
  expect(Object.values(ports).join()).toMatch(/^(tcp:\/\/127\.0\.0\.1:\d+,?){2}$/);
  shell.connect(ports.shell);
  iopub.connect(ports.iopub);
  iopub.subscribe();
  const published = [];
  void (async () => {
    for await (const frames of iopub) published.push(decode(key, frames));
  })();
  const send = (code, signedWith = key) => shell.send(encode(signedWith, "execute_request", { code }).frames);
  const status = async () => decode(key, await shell.receive()).content.status;

  await send("1");
  expect(await status()).toBe("ok");
  await send('import * as fs from "node:fs"; fs.writeFileSync("forged", "");', "guess");
  await send('await new Promise((done) => setTimeout(done, 500)); throw new Error("first");');
  await send("2");
  expect([await status(), await status()]).toEqual(["error", "aborted"]);
  expect(existsSync(path("forged"))).toBe(false);

  await send('console.log("looping"); for (;;);');
  await vi.waitFor(() => expect(JSON.stringify(published)).toContain("looping\\n"), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await status()).toBe("error");
  await send("3");
  expect(await status()).toBe("ok");

  await send(`import { compute, exponential } from "ruinlab";
    const unit = exponential({ rate: 1 });
    const hours = { reserve: 1, horizon: 100, method: "simulation", tolerance: 1e-9, paths: 1e9 } as const;
    await compute({ model: { kind: "renewal", premium: 1, wait: unit, claim: unit }, quantity: "ruin-probability", ...hours });`);
  const bars = () =>
    published.filter(({ type }) => type === "update_display_data").map(({ content }) => content.data["text/plain"]);
  await vi.waitFor(() => expect(bars().join()).toMatch(/Simulating: \d+%/), { timeout: 60_000 });
  child.kill("SIGINT");
  expect(await status()).toBe("error");
  // The bar is cleared only once the simulation has stopped.
  await vi.waitFor(() => expect(bars().at(-1)).toBe(""), { timeout: 60_000 });
  expect(JSON.stringify(published)).not.toContain("hmac");
  expect(
    decode(
      "guess",
      encode(key, "status", {}).frames.map((frame) => Buffer.from(frame)),
    ),
  ).toBeUndefined();
});
