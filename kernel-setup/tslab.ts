/** The parts of tslab 1.0.22 that the kernel is built from. They are not its public interface, hence the exact pin. */
import { createRequire } from "node:module";
import type { Socket } from "zeromq";

/** Finds modules as tslab does, so that its own TypeScript is the one that gets patched. */
export const tslabRequire: NodeJS.Require = createRequire(createRequire(import.meta.url).resolve("tslab"));

export interface Converter {
  convert(declarations: string, source: string): { diagnostics: unknown[] };
  close(): void;
}

export interface Executor {
  /** False if the cell failed. What went wrong goes to the `error` function that the executor was made with. */
  execute(source: string): Promise<boolean>;
  interrupt(): void;
  complete(source: string, offset: number): { candidates: string[]; start: number; end: number };
  inspect(source: string, offset: number): object | undefined;
}

export interface Message {
  header: { msg_type: string };
  content: Record<string, unknown>;
  createReply(): Message;
  signAndSend(key: string, socket: Socket): void;
}

export interface Server {
  connInfo: { key: string };
  iopub: Socket;
  shell: Socket;
  init(): Promise<void>;
  bindSocket(socket: Socket, port: number | "*"): Promise<void>;
  handleShellMessage(socket: Socket, ...frames: Buffer[]): Promise<void>;
  handleExecute(socket: Socket, request: Message): Promise<void>;
  handleShutdown(socket: Socket, request: Message): void;
  close(): void;
}

export interface ConverterModule {
  createConverter(options: { isBrowser: boolean }): Converter;
}

export interface ExecutorModule {
  createExecutor(
    folder: string,
    converters: { node: Converter; browser: Converter; close(): void },
    report: { log(result: unknown): void; error(...details: unknown[]): void },
  ): Executor;
}

export interface JupyterModule {
  ZmqServer: new (handler: unknown, connectionFile: string) => Server;
  JupyterHandlerImpl: new (executor: Executor, isJavaScript: boolean) => { handleKernel(): object };
  /** Where tslab's own `display` sends its outputs. */
  lastWriteDisplayData: (content: object, update: boolean) => void;
}
