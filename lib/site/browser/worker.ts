/** Runs in a page's web worker, and computes a live figure for the sliders' values. */
import { messageOf } from "../../checks/refusal.js";
import type { Live } from "../../display/figure-types.js";
import { liveFrame } from "../../display/live.js";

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
