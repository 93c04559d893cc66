/** The control channel. Its requests are answered at once, even while a cell is busy. */
import { setTimeout } from "node:timers/promises";
import { killGroup } from "../kill.js";
import type { KernelRequest } from "../wire.js";
import { kernelInfo } from "./kernel-info.js";
import { Failed } from "./main-thread.js";
import type { Shell, ShellParts } from "./shell.js";

/** At a shutdown, a busy cell gets this long to stop. Jupyter itself loses patience after two and a half seconds. */
const STOP_MS = 1500;

/** After the reply, the process gets this long to run its exit handlers, and is then killed. */
const EXIT_MS = 2000;

/** Optional parts of the specification. The kernel's information says that it lacks them. */
const UNSUPPORTED = ["debug_request", "create_subshell_request", "delete_subshell_request", "list_subshell_request"];

/** These are answered at once on the shell channel too, where older clients send them. */
export const URGENT: string[] = ["interrupt_request", "shutdown_request"];

export class Control {
  constructor(
    private readonly parts: ShellParts,
    private readonly shell: Shell,
    private readonly isBuild: boolean,
  ) {}

  async receive(channel: "shell" | "control", request: KernelRequest): Promise<void> {
    const { channels, main } = this.parts;
    channels.setStatus("busy", request);
    const reply = request.type === "shutdown_request" ? await this.prepareShutdown(request) : this.answer(request);
    if (reply) channels.reply(channel, request, reply);
    channels.setStatus("idle", request);
    if (request.type !== "shutdown_request") return;
    // A build kills its kernel. Exiting meanwhile could print a warning of Node's or ZeroMQ's into the last cell.
    if (!this.isBuild) main.post({ kind: "exit" });
    await setTimeout(EXIT_MS);
    killGroup(process.pid);
  }

  private answer({ type }: KernelRequest): object | undefined {
    if (type === "kernel_info_request") return kernelInfo();
    if (UNSUPPORTED.includes(type))
      return { status: "error", ...new Failed("NotSupported", "this kernel has no debugger and no subshells").failure };
    if (type !== "interrupt_request") return undefined;
    void this.parts.interrupts.request();
    return { status: "ok" };
  }

  private async prepareShutdown(request: KernelRequest): Promise<object> {
    const { channels, broadcast, main, interrupts } = this.parts;
    this.shell.close();
    const finish = async (): Promise<object> => {
      while (interrupts.pending) await interrupts.pending;
      await this.shell.queue;
      return main.call("finish", undefined).catch(() => ({}));
    };
    // A build has run all its cells. It waits for their last output and for the files that they used, however long.
    const isOrderly = this.isBuild && !this.shell.isBusy;
    if (!isOrderly) void interrupts.request();
    const fields = await (isOrderly ? finish() : Promise.race([finish(), setTimeout(STOP_MS, {})]));
    const reply = { status: "ok", restart: Boolean(request.content.restart), ...fields };
    broadcast.flush();
    channels.publish("shutdown_reply", reply, request);
    return reply;
  }
}
