/** The socket thread. It speaks Jupyter's messaging protocol, and leaves to the main thread only what needs the cells. */
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { type Setup, SHARED, type Started, type ToSockets } from "../threads.js";
import { Broadcast } from "./broadcast.js";
import { Channels } from "./channels.js";
import { Control, URGENT } from "./control.js";
import { Interrupts } from "./interrupts.js";
import { MainThread } from "./main-thread.js";
import { Questions } from "./questions.js";
import { Shell } from "./shell.js";
import { endWithParent } from "./watchdog.js";

const { connection, isBuild, shared, answers } = workerData as Setup;
const port = parentPort as MessagePort;
endWithParent(isBuild);

const channels = new Channels(connection);
const ports = await channels.bind();
const broadcast = new Broadcast(channels);
const main = new MainThread(port);
const interrupts = new Interrupts(main, shared);
const questions = new Questions(channels, answers, shared);
const parts = { channels, broadcast, main, interrupts, questions, ports };
const shell = new Shell(parts);
const control = new Control(parts, shell, isBuild);

function receive(message: ToSockets): void {
  switch (message.kind) {
    case "stream":
      Atomics.sub(shared, SHARED.backlog, 1);
      broadcast.print(message.name, message.text);
      break;
    case "publish":
      Atomics.sub(shared, SHARED.backlog, 1);
      if (message.type === "execute_result") shell.noteResult(message.json);
      broadcast.publish(message.type, message.json);
      break;
    case "done":
      main.settle(message.id, message.result, message.fault);
      break;
    case "input":
      broadcast.flush();
      void questions.ask(message.question, message.prompt, message.password);
      break;
    case "terminate":
      interrupts.onTerminate();
      break;
    case "interrupted":
      interrupts.onInterrupted();
      break;
    case "close":
      close();
  }
}

function close(): void {
  broadcast.flush();
  interrupts.close();
  channels.close();
  Atomics.store(shared, SHARED.isClosed, 1);
  Atomics.notify(shared, SHARED.isClosed);
}

port.on("message", receive);
port.postMessage({ kind: "listening", ports } satisfies Started);
channels.publish("status", { execution_state: "starting" });
await channels.listen((channel, request) => {
  if (channel === "stdin") questions.receive(request);
  else if (channel === "control" || URGENT.includes(request.type)) void control.receive(channel, request);
  else shell.receive(request);
});
