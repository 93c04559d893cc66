/** The entry point `ruinlab` under the `browser` export condition. It imports nothing that needs Node. */
import type { compute as computeInNode } from "./quantities/compute.js";
import type { Request } from "./quantities/request.js";
import { type ComputeOptions, runRequest } from "./quantities/run-request.js";

export * from "./library.js";

/** A simulation runs on the calling thread, and pauses often enough for the page to stay responsive. */
export const compute = ((request: Request, options: ComputeOptions = {}) =>
  runRequest(request, options, async () => undefined)) as typeof computeInNode;
