/** The kernel's registration, and its side of the protocol. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { kernelFolder } from "../kernel-setup/kernelspec.js";
import { decode, encode } from "../kernel-setup/wire.js";
import { LAUNCHER, startKernel, until } from "./support/kernel.js";
import { start, streamText, workspace } from "./support/workspace.js";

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
    interrupt_mode: "message",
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

test("says why it cannot read a connection file, and does not quote the key", async () => {
  const { path } = workspace({ "broken.json": '{"key": hush}' });
  for (const args of [[], [path("missing.json")], [path("broken.json")]]) {
    const { status, stderr } = await start(process.execPath, [LAUNCHER, ...args]).done;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^ruinlab: (?!.*hush).*connection file.*\n$/)]);
  }
});

test("a message with another key's signature, or with a frame missing, is not decoded", () => {
  const frames = encode("secret", "status", {}).frames.map((frame) => Buffer.from(frame));
  expect(decode("secret", frames).type).toBe("status");
  expect([decode("guess", frames), decode("secret", frames.slice(0, -1))]).toEqual([undefined, undefined]);
});

/** Starts a cell that prints "go", and waits until it has. */
async function begin(kernel, code) {
  const cell = kernel.execute(code, { allow_stdin: true });
  await until(() => cell.printed().includes("go") || cell.caused("shell").length > 0);
  expect(cell.caused("shell").map(({ content }) => content)).toEqual([]);
  return cell;
}

const SLEEP = "await new Promise((done) => setTimeout(done, 1))";

describe("one kernel", () => {
  let kernel: Awaited<ReturnType<typeof startKernel>>;
  beforeAll(async () => {
    kernel = await startKernel();
    await kernel.run('import { clearOutput, input } from "ruinlab"; import * as fs from "node:fs"; let kept = 41;');
  });

  test.each([
    ["kernel_info", {}, { implementation: "ruinlab", language_info: { name: "typescript" } }],
    ["comm_info", { target_name: "jupyter.widget" }, { comms: {} }],
    ["history", { hist_access_type: "tail", n: 0 }, { history: [] }],
    ["inspect", { code: "", cursor_pos: 0, detail_level: 0 }, { found: false }],
    ["connect", {}, { shell_port: expect.any(Number) }],
    ["is_complete", { code: "kept?" }, { status: "complete" }],
    ["complete", { code: 5 }, { status: "error", evalue: "the request's code must be a text" }],
    ["history", { hist_access_type: "all" }, { status: "error", ename: "BadRequest" }],
    ["execute", {}, { status: "error", execution_count: expect.any(Number) }],
  ])("%s_request with %j gets its own reply, between busy and idle", async (name, content, reply) => {
    expect(await kernel.ask(`${name}_request`, content)).toMatchObject({
      type: `${name}_reply`,
      reply: { status: "ok", ...reply },
      types: ["busy", "idle"],
    });
  });

  test("comms are closed, and unknown or badly signed messages are ignored, all with no word in a cell", async () => {
    const cell = kernel.execute("1");
    await cell.done();
    const opened = await kernel.ask("comm_open", { comm_id: "c", target_name: "x", data: {} }, { hasReply: false });
    expect(opened.published[1]).toMatchObject({ type: "comm_close", content: { comm_id: "c" } });
    for (const channel of ["shell", "control"])
      for (const type of ["comm_msg", "comm_close", "novel_request", "constructor"])
        expect((await kernel.ask(type, {}, { channel, hasReply: false })).types).toEqual(["busy", "idle"]);
    const forged = kernel.send("execute_request", { code: 'fs.writeFileSync("forged", "")' }, { key: "guess" });
    await kernel.sockets.shell.send(["not", "a message"]);
    expect((await kernel.interrupt()).reply).toEqual({ status: "ok" });
    expect((await kernel.ask("debug_request", {}, { channel: "control" })).reply.status).toBe("error");
    await kernel.run("2");
    expect([forged.published(), existsSync(kernel.path("forged"))]).toEqual([[], false]);
    expect((await cell.done()).types).toEqual(["busy", "execute_input", "execute_result", "idle"]);
  });

  test("a silent cell publishes nothing, and only a stored one is counted", async () => {
    const { execution_count: count } = (await kernel.run("1")).reply;
    const silent = await kernel.run('const quiet = 7; console.log("hush"); quiet', { silent: true });
    expect(silent).toMatchObject({ types: ["busy", "idle"], reply: { status: "ok", execution_count: count } });
    const failed = await kernel.run('throw new Error("hush")', { silent: true });
    expect(failed).toMatchObject({ types: ["busy", "idle"], reply: { status: "error", evalue: "hush" } });
    const unstored = await kernel.run("quiet", { store_history: false });
    expect(unstored).toMatchObject({ result: "7", reply: { execution_count: count } });
    expect((await kernel.run("2")).reply.execution_count).toBe(count + 1);
    const { history } = (await kernel.ask("history_request", { hist_access_type: "tail", n: 2 })).reply;
    expect(history.map((row) => row[2])).toEqual(["1", "2"]);
  });

  test("user expressions are evaluated after the cell, each with its own status", async () => {
    const user_expressions = { sum: "two + 1", bad: 'JSON.parse("{")' };
    const { reply, types } = await kernel.run("const two = 2;", { user_expressions });
    expect(reply.user_expressions).toMatchObject({
      sum: { status: "ok", data: { "text/plain": "3" } },
      bad: { status: "error", ename: "SyntaxError" },
    });
    expect([reply.status, types]).toEqual(["ok", ["busy", "execute_input", "idle"]]);
  });

  test("the history gives a tail, a range and a search", async () => {
    const codes = ["701 + 1", "701 + 2", "701 + 1", "void 701"];
    const first = (await kernel.run(codes[0])).reply.execution_count;
    for (const code of codes.slice(1)) await kernel.run(code);
    const rows = async (hist_access_type, fields) =>
      (await kernel.ask("history_request", { hist_access_type, raw: true, ...fields })).reply.history;
    const lines = async (...query) => (await rows(...query)).map(([, line]) => line - first);
    expect(await rows("tail", { n: 2, output: true })).toEqual([
      [1, first + 2, ["701 + 1", "702"]],
      [1, first + 3, ["void 701", null]],
    ]);
    expect(await lines("range", { session: 0, start: first + 1, stop: first + 3 })).toEqual([1, 2]);
    expect(await lines("range", { session: 1, start: -1 })).toEqual([3]);
    expect(await lines("range", { session: -1, start: 1 })).toEqual([]);
    expect(await lines("search", { pattern: "701 + ?" })).toEqual([0, 1, 2]);
    expect(await lines("search", { pattern: "*701*", unique: true })).toEqual([1, 2, 3]);
    expect(await lines("search", { pattern: "7*1", n: 1 })).toEqual([2]);
    expect(await lines("search", { pattern: "701." })).toEqual([]);
  });

  test("cursors count code points", async () => {
    const code = '"𝜓𝜓𝜓𝜓𝜓𝜓"; kep; Math';
    const { reply } = await kernel.ask("complete_request", { code, cursor_pos: 13 });
    expect(reply).toMatchObject({ matches: expect.arrayContaining(["kept"]), cursor_start: 10, cursor_end: 13 });
    const help = await kernel.ask("inspect_request", { code: code.replace("kep", "kept"), cursor_pos: 12 });
    expect(help.reply.data["text/plain"]).toContain("kept");
  });

  test("a failure aborts the cells behind it, unless stop_on_error is false", async () => {
    for (const [stop_on_error, next] of [
      [true, "aborted"],
      [false, "ok"],
    ]) {
      const sent = [
        kernel.execute('await new Promise((done) => setTimeout(done, 300)); throw new Error("a");', { stop_on_error }),
        kernel.execute("2"),
        kernel.send("kernel_info_request"),
      ];
      const replies = await Promise.all(sent.map((each) => each.done()));
      expect(replies.map(({ reply }) => reply.status)).toEqual(["error", next, "ok"]);
    }
  });

  test("clearOutput keeps its place among the outputs", async () => {
    const { published } = await kernel.run('console.log("a"); clearOutput({ wait: true }); console.log("b");');
    expect(published.slice(2, -1).map(({ content }) => content.text ?? content)).toEqual([
      "a\n",
      { wait: true },
      "b\n",
    ]);
  });

  test("input asks the client, and fails at once where it may not", async () => {
    const cell = kernel.execute('input("Name? ") + input("", { password: true })', { allow_stdin: true });
    for (const [i, value] of ["Ψ", "!"].entries()) {
      await until(() => cell.caused("stdin")[i]);
      kernel.send("input_reply", { value }, { channel: "stdin" });
    }
    expect((await cell.done()).result).toContain("Ψ!");
    expect(cell.caused("stdin")).toMatchObject([
      { type: "input_request", content: { prompt: "Name? ", password: false } },
      { type: "input_request", content: { prompt: "", password: true } },
    ]);
    expect((await kernel.run("input()", { allow_stdin: false })).reply.evalue).toContain("nobody to ask");
  });

  test.each([
    'await new Promise((done) => process.stdin.once("data", done))',
    'import { createInterface } from "node:readline/promises"; await createInterface(process.stdin, process.stdout).question("?")',
    "await process.stdin[Symbol.asyncIterator]().next()",
  ])("reading standard input names input: %s", async (code) => {
    expect((await kernel.run(code, { allow_stdin: true })).reply.evalue).toContain('use input("Prompt: ")');
  });

  test("descriptor 0 is empty, though the pipe behind it is open", async () => {
    expect((await kernel.run("fs.readFileSync(0).length")).result).toBe("0");
  });

  test("while a cell is busy its output arrives, and the heartbeat and the control channel answer", async () => {
    const cell = await begin(kernel, 'for (let i = 0; i < 500; i++) console.log(i); console.log("go"); for (;;);');
    await kernel.sockets.hb.send("ping");
    expect(String(await kernel.sockets.hb.receive())).toBe("ping");
    expect((await kernel.ask("kernel_info_request", {}, { channel: "control" })).type).toBe("kernel_info_reply");
    const queued = kernel.execute("kept = 0");
    await kernel.sockets.hb.send("ping");
    await kernel.sockets.hb.receive();
    expect(await kernel.interrupt()).toMatchObject({ type: "interrupt_reply", types: ["busy", "idle"] });
    expect([(await cell.done()).reply.status, (await queued.done()).reply.status]).toEqual(["error", "aborted"]);
  });

  const go = 'console.log("go");';
  const never = "await new Promise(() => {});";
  test.each([
    ["a loop", `${go} for (;;);`],
    ["a loop that catches", `${go} for (;;) try { for (;;) Math.random(); } catch {}`],
    ["a loop that prints", `for (;;) ${go}`],
    ["a loop after an await", `${SLEEP}; ${go} for (;;);`],
    ["a loop after reading a file", `await fs.promises.readdir("."); ${go} for (;;);`],
    ["a loop of promises", `${go} for (;;) await null;`],
    ["a loop in a timer", `setTimeout(() => { ${go} for (;;); }); ${never}`],
    ["a loop in an immediate", `setImmediate(() => {}); setImmediate(() => { ${go} for (;;); }); ${never}`],
    ["a loop in the first immediate", `setImmediate(() => { ${go} for (;;); }); setImmediate(() => {}); ${never}`],
    ["a regular expression", `${go} /^(a+)+$/.test("a".repeat(99) + "b")`],
    ["a promise that never settles", `${go} ${never}`],
    ["a question", `${go} input("Well? ")`],
    [
      "another program",
      `import { execFileSync } from "node:child_process"; ${go} execFileSync(process.execPath, ["-e", "setInterval(() => {}, 1e3)"]);`,
    ],
  ])("an interrupt stops %s, and keeps the scope", async (_, code) => {
    const cell = await begin(kernel, code);
    await kernel.interrupt();
    const { reply, types } = await cell.done();
    expect(reply).toMatchObject({ status: "error", ename: "Interrupted" });
    expect(types.filter((type) => type !== "stream")).toEqual(["busy", "execute_input", "error", "idle"]);
    expect(await kernel.run(`${SLEEP}; kept + 1`)).toMatchObject({ result: "42", printed: "" });
  });

  test.each([
    ["a loop that waits", `for (;;) { try { ${SLEEP}; } catch {} rounds++; ${go} }`],
    ["a function's loop", `async function poll() { while (true) { ${SLEEP}; rounds++; ${go} } } await poll();`],
    ["for await", `for await (const _ of (await import("node:timers/promises")).setInterval(1)) { rounds++; ${go} }`],
    ["a busy loop", `rounds++; ${go} for (;;);`],
    ["a busy loop after an await", `${SLEEP}; rounds++; ${go} for (;;);`],
  ])("after an interrupt, %s does not go on, and its cell's names are kept", async (_, code) => {
    const cell = await begin(kernel, `let rounds = 0; ${code}`);
    await kernel.interrupt();
    expect((await cell.done()).reply.traceback.join("\n")).toMatch(/^Interrupted: .*\n +at cell \[\d+\], line 1/);
    const later = await kernel.run(
      `const before = rounds; for (let i = 0; i < 20; i++) ${SLEEP}; [before > 0, rounds - before]`,
    );
    expect(later).toMatchObject({ result: "[ true, 0 ]", printed: "" });
  });

  test.each([
    ["a loop", `${go} for (;;);`],
    // Node changes its handler of the signal at a cell's first wait, so this one is signalled during its second.
    ["a wait", `${SLEEP}; ${go} ${never}`],
  ])("SIGINT, which a kernel.json with no interrupt_mode gets, stops %s", async (_, code) => {
    const cell = await begin(kernel, code);
    kernel.child.kill("SIGINT");
    expect((await cell.done()).reply.status).toBe("error");
    expect((await kernel.run("kept + 1")).result).toBe("42");
  });

  test("an interrupt stops a simulation, and clears its progress bar", async () => {
    const cell = kernel.execute(`import { compute, exponential } from "ruinlab";
      const unit = exponential({ rate: 1 });
      const hours = { reserve: 1, horizon: 100, method: "simulation", tolerance: 1e-9, paths: 1e9 } as const;
      await compute({ model: { kind: "renewal", premium: 1, wait: unit, claim: unit }, quantity: "ruin-probability", ...hours });`);
    const bars = () =>
      cell
        .published()
        .flatMap(({ type, content }) => (type === "update_display_data" ? content.data["text/plain"] : []));
    await until(() => /Simulating: \d+%/.test(bars().join()));
    await kernel.interrupt();
    expect((await cell.done()).reply.status).toBe("error");
    // The bar is cleared only once the simulation has stopped.
    await until(() => bars().at(-1) === "");
  });

  test("a shutdown stops a busy cell, is answered, and ends the process cleanly", async () => {
    const cell = await begin(
      kernel,
      `process.on("exit", () => fs.writeFileSync("bye", "")); ${SLEEP}; ${go} for (;;);`,
    );
    const queued = kernel.execute('fs.writeFileSync("late", "")');
    const shutdown = await kernel.ask("shutdown_request", { restart: true }, { channel: "control" });
    expect(shutdown).toMatchObject({ type: "shutdown_reply", reply: { status: "ok", restart: true } });
    expect(await kernel.exit).toEqual({ status: 0, signal: null, stderr: "" });
    expect([cell, queued].map((each) => each.caused("shell")[0]?.content.status)).not.toContain("ok");
    expect(["bye", "late"].map((name) => existsSync(kernel.path(name)))).toEqual([true, false]);
  });
});

test("a busy kernel ends when the program that started it is killed", async () => {
  const script = 'child_process.spawn(process.execPath, process.argv.slice(1), { stdio: "inherit" })';
  const kernel = await startKernel({ parent: ["-e", script], hash: "sha512" });
  await begin(kernel, 'console.log("go"); for (;;);');
  kernel.child.kill("SIGKILL");
  // The kernel holds the other end of this pipe for as long as it lives.
  await until(() => kernel.child.stderr.closed);
});

test("a kernel renews the folder that an older release registered, and steps round Plotly's extension", async () => {
  const { path, read } = workspace({
    "kernels/ruinlab/kernel.json": JSON.stringify({ metadata: { ruinlab: true }, argv: ["node", LAUNCHER] }),
    "kernels/ruinlab/live.js": "stale",
    "python/share/jupyter/labextensions/jupyterlab-plotly/package.json": "{}",
  });
  const env = { JUPYTER_DATA_DIR: path("."), JPY_SESSION_NAME: "a.ipynb", PATH: path("python/bin") };
  const kernel = await startKernel({ env });
  const { published } = await kernel.run('({ kind: "figure", title: "Empty", data: [], layout: {} })');
  expect(Object.keys(published.at(-2).content.data)).toEqual(["text/html", "text/plain"]);
  expect(JSON.parse(read("kernels/ruinlab/kernel.json"))).toMatchObject({
    interrupt_mode: "message",
    argv: ["node", LAUNCHER],
  });
  expect(read("kernels/ruinlab/live.js")).toContain("ruinlabWorker");
  expect(read("kernels/ruinlab/figures.js")).toContain("ruinlab-chart");
});

test("a build keeps only the output after a clearOutput, and refuses input", async () => {
  const { ruinlab, read } = workspace({
    "a.ipynb": [
      'import { clearOutput, input } from "ruinlab"; console.log(1); clearOutput(); console.log(2);',
      "for (const i of [3, 4]) { console.log(i); clearOutput({ wait: true }); }",
      { code: 'input("Premium: ")', tags: ["raises-exception"] },
    ],
  });
  expect((await ruinlab(["build", "a.ipynb"])).status).toBe(0);
  const { cells } = JSON.parse(read("outputs/notebooks/a.ipynb"));
  expect(cells.slice(0, 2).map((cell) => streamText(cell))).toEqual(["2\n", "4\n"]);
  expect(cells[2].outputs[0].evalue).toContain("a build has none");
});
