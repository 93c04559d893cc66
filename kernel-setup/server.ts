/** tslab's Jupyter server, with its handling of output, errors, bad signatures and shutdown replaced. */
import { setTimeout } from "node:timers/promises";
import type { Publisher, Socket } from "zeromq";
import type { CellRunner } from "./cell-runner.js";
import type { Outputs } from "./outputs.js";
import { type JupyterModule, type Message, tslabRequire } from "./tslab.js";

/**
 * After a cell fails, the kernel waits this long for the requests that were queued behind it, so as to abort them too.
 */
const QUEUE_MS = 50;

/** How long a shutdown waits for timers and file reads that cells left running, since they may still print. */
const LINGER_MS = 2000;

/** How often it looks whether they have finished. */
const POLL_MS = 20;

/** The process ends this long after its reply to a shutdown, so that the reply has left the socket. */
const EXIT_DELAY_MS = 500;

/** Node's names for the timers, file requests and child processes that a shutdown waits for. */
const UNFINISHED = /^(Timeout|Immediate|FSReq|ProcessWrap)/;

/**
 * Listens on the ports of the connection file, or on free ones where it gives 0. Returns two of them.
 * `shutdownFields` gives more fields for the reply to a shutdown.
 */
export async function serve(
  connectionFile: string,
  cells: CellRunner,
  outputs: Outputs,
  shutdownFields: () => object,
): Promise<Ports> {
  const { ZmqServer, JupyterHandlerImpl }: JupyterModule = tslabRequire("./jupyter.js");

  class Handler extends JupyterHandlerImpl {
    override handleKernel(): object {
      const info = super.handleKernel() as { language_info: object };
      const { version } = tslabRequire("@tslab/typescript-for-tslab");
      return { ...info, status: "ok", language_info: { ...info.language_info, version } };
    }
  }

  class Kernel extends ZmqServer {
    private queue = Promise.resolve();
    private received = 0;
    private abortedUpTo = 0;

    override bindSocket(socket: Socket, port: number): Promise<void> {
      // tslab does not wait for a send. By default a socket then rejects the next one, or drops it when its queue
      // fills.
      Object.assign(socket as Publisher, { sendTimeout: 0, sendHighWaterMark: 0 });
      return super.bindSocket(socket, port || "*");
    }

    override handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void> {
      // The error for a bad signature quotes the good one, so it must not reach any output.
      return super.handleShellMessage(socket, ...frames).catch(() => undefined);
    }

    override handleExecute(socket: Socket, request: Message): Promise<void> {
      const place = ++this.received;
      this.queue = this.queue.then(async () => {
        const reply = place <= this.abortedUpTo ? { status: "aborted" } : await this.execute(request);
        this.send(socket, request, "execute_reply", { ...reply, execution_count: cells.count });
      });
      return this.queue;
    }

    override handleShutdown(socket: Socket, request: Message): void {
      void awaitUnfinished().then(async () => {
        outputs.flush();
        const reply = { status: "ok", restart: Boolean(request.content.restart), ...shutdownFields() };
        for (const each of [socket, this.iopub]) this.send(each, request, "shutdown_reply", reply);
        await setTimeout(EXIT_DELAY_MS);
        process.exit(0);
      });
    }

    /** tslab calls this straight after `handleShutdown`, which is too soon. */
    override close(): void {}

    private async execute(request: Message): Promise<object> {
      const { code, silent, stop_on_error } = request.content;
      outputs.directTo((type, content) => this.send(this.iopub, request, type, content));
      if (!silent) outputs.publish("execute_input", { code, execution_count: ++cells.count });
      const failure = await cells.run(String(code));
      if (!failure) return { status: "ok", user_expressions: {}, payload: [] };
      if (stop_on_error !== false) {
        // This is decided before the reply goes out, so that a request sent in answer to the failure is never aborted.
        await setTimeout(QUEUE_MS);
        this.abortedUpTo = this.received;
      }
      return { status: "error", ...failure };
    }

    private send(socket: Socket, request: Message, type: string, content: object): void {
      const message = request.createReply();
      message.header.msg_type = type;
      message.content = content as Message["content"];
      message.signAndSend(this.connInfo.key, socket);
    }
  }

  const kernel = new Kernel(new Handler(cells.executor, false), connectionFile);
  await kernel.init();
  return { shell: String(kernel.shell.lastEndpoint), iopub: String(kernel.iopub.lastEndpoint) };
}

/** The addresses that a client needs. */
export interface Ports {
  shell: string;
  iopub: string;
}

async function awaitUnfinished(): Promise<void> {
  const deadline = performance.now() + LINGER_MS;
  while (process.getActiveResourcesInfo().some((kind) => UNFINISHED.test(kind))) {
    if (performance.now() > deadline) {
      console.error("The kernel stopped while a timer or task was still running. Await it to keep its output.");
      return;
    }
    await setTimeout(POLL_MS, undefined, { ref: false });
  }
}
