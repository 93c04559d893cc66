/** The kernel's five sockets. */
import { Router, XPublisher } from "zeromq";
import type { Channel, Connection, Ports } from "../connection.js";
import { decode, encode, type KernelRequest } from "../wire.js";

/** When the kernel ends, a message that has not yet left gets this long to do so. */
const LINGER_MS = 500;

/** The first byte of what a new subscriber sends. */
const SUBSCRIBE = 1;

/** With no limit on its queue and no timeout, a socket takes each message at once, and drops none. */
const OPTIONS = { sendTimeout: 0, sendHighWaterMark: 0, linger: LINGER_MS };

/** A client that reconnects keeps its name, and must get its replies. */
const ROUTER = { ...OPTIONS, handover: true };

export type RequestChannel = "shell" | "control" | "stdin";

export class Channels {
  private readonly sockets = {
    shell: new Router(ROUTER),
    control: new Router(ROUTER),
    // A question that reaches nobody must fail, or its cell would wait for ever.
    stdin: new Router({ ...ROUTER, mandatory: true }),
    iopub: new XPublisher({ ...OPTIONS, verbosity: "allSubs" }),
    hb: new Router(OPTIONS),
  };

  constructor(private readonly connection: Connection) {}

  async bind(): Promise<Ports> {
    const { ip, ports } = this.connection;
    const bound = Object.entries(this.sockets).map(async ([name, socket]) => {
      const address = `tcp://${ip}:${ports[`${name as Channel}_port`] || "*"}`;
      await socket.bind(address).catch(({ message }: Error) => {
        throw new Error(`cannot listen on ${address}: ${message}`);
      });
      return [name, socket.lastEndpoint];
    });
    return Object.fromEntries(await Promise.all(bound));
  }

  /** Passes on each message that has the right signature, until the sockets are closed. */
  async listen(receive: (channel: RequestChannel, request: KernelRequest) => void): Promise<void> {
    const { key, hash } = this.connection;
    const requests = (["shell", "control", "stdin"] as const).map(async (channel) => {
      for await (const frames of this.sockets[channel]) {
        const request = decode(key, frames, hash);
        if (request) receive(channel, request);
      }
    });
    await Promise.all([...requests, this.echoHeartbeats(), this.welcomeSubscribers()]);
  }

  /** Sends to the client that made `request`. False if that client is not on the stdin channel. */
  send(channel: RequestChannel, request: KernelRequest, type: string, content: object): Promise<boolean> {
    return this.write(channel, [...request.route, ...this.framesOf(type, content, request)]);
  }

  reply(channel: RequestChannel, request: KernelRequest, content: object): void {
    void this.send(channel, request, request.type.replace(/_request$/, "_reply"), content);
  }

  /** Sends to all clients. `content` may be JSON already. */
  publish(
    type: string,
    content: object | string,
    cause?: KernelRequest,
    topic: string | Buffer = `kernel.${type}`,
  ): void {
    void this.write("iopub", [topic, ...this.framesOf(type, content, cause)]);
  }

  setStatus(state: "busy" | "idle", cause: KernelRequest): void {
    this.publish("status", { execution_state: state }, cause);
  }

  close(): void {
    for (const socket of Object.values(this.sockets)) socket.close();
  }

  private async echoHeartbeats(): Promise<void> {
    for await (const frames of this.sockets.hb) void this.write("hb", frames);
  }

  /** A subscriber misses what is published before it has joined. The welcome tells it that it has. */
  private async welcomeSubscribers(): Promise<void> {
    for await (const [event] of this.sockets.iopub) {
      const topic = event.subarray(1);
      if (event[0] === SUBSCRIBE) this.publish("iopub_welcome", { subscription: String(topic) }, undefined, topic);
    }
  }

  private framesOf(type: string, content: object | string, cause?: KernelRequest): (string | Buffer)[] {
    const { key, hash } = this.connection;
    return encode(key, type, content, { parent: cause?.header, hash }).frames;
  }

  private async write(channel: Channel, frames: (string | Buffer)[]): Promise<boolean> {
    try {
      await this.sockets[channel].send(frames);
      return true;
    } catch {
      // The client has left, or the kernel is ending.
      return false;
    }
  }
}
