/** The library, in a page's worker. */
import { messageOf } from "../../checks/refusal.js";
import { type Live, liveFrame } from "../../display/live.js";

export interface Task {
  live: Live;
  values: (number | undefined)[];
}

export type Reply = ReturnType<typeof liveFrame> | { refused: string };

addEventListener("message", ({ data: { live, values } }: MessageEvent<Task>) => {
  try {
    postMessage(liveFrame(live, values) satisfies Reply);
  } catch (error) {
    postMessage({ refused: messageOf(error) } satisfies Reply);
  }
});
