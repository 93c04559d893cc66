/** Computes a live figure again as its sliders move. The work is done in a worker, so the page never stalls. */
import type { PlotlyChart } from "../../display/figure-formats.js";
import type { Live } from "../../display/figure-types.js";
import type { Reply, Task } from "./worker.js";

/** If a slider moves while the worker is busy, the worker gets this long to finish before it is replaced. */
const RESTART_AFTER_MS = 1500;

/** A page on file:// may not start a worker from a file, so assets/live.js hands over its source as text. */
function startWorker(): Worker {
  const source = (window as unknown as { ruinlabWorker: string }).ruinlabWorker;
  return new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}

/** Aborting `signal` ends the worker. */
export function driveSliders(
  figure: HTMLElement,
  draw: (chart: PlotlyChart) => Promise<unknown>,
  signal?: AbortSignal,
): void {
  const form = figure.querySelector<HTMLFormElement>("form[data-live]");
  if (!form) return;
  const live: Live = JSON.parse(form.dataset.live as string);
  const inputs = [...form.querySelectorAll("input")];
  const reading = figure.querySelector(".reading") as HTMLElement;
  let values: Task["values"] = [];
  let worker: Worker | undefined;
  let isBusy = false;
  let isStale = false;
  let timer: number | undefined;

  const receive = async (reply: Reply): Promise<void> => {
    clearTimeout(timer);
    timer = undefined;
    if ("figure" in reply) await draw({ data: reply.figure.data, layout: reply.figure.layout });
    reading.textContent =
      "figure" in reply ? [reply.reading, ...reply.warnings].join(" ") : `Not computed: ${reply.refused}.`;
    figure.classList.toggle("refused", "refused" in reply);
    isBusy = false;
    if (isStale) send();
    else figure.ariaBusy = "false";
  };
  const send = (): void => {
    isBusy = true;
    isStale = false;
    figure.ariaBusy = "true";
    worker ??= Object.assign(startWorker(), {
      onmessage: ({ data }: MessageEvent<Reply>) => receive(data),
      onerror: () => receive({ refused: "the browser did not run the worker" }),
    });
    worker.postMessage({ live, values } satisfies Task);
  };
  const restart = (): void => {
    worker?.terminate();
    worker = undefined;
    timer = undefined;
    send();
  };
  const moved = (): void => {
    for (const [i, { previousElementSibling: shown }] of inputs.entries())
      shown?.replaceChildren(String(values[i] ?? live.sliders[i].value));
    isStale = true;
    if (isBusy) timer ??= window.setTimeout(restart, RESTART_AFTER_MS);
    else send();
  };
  signal?.addEventListener("abort", () => {
    clearTimeout(timer);
    worker?.terminate();
  });
  form.addEventListener("input", ({ target }) => {
    values[inputs.indexOf(target as HTMLInputElement)] = (target as HTMLInputElement).valueAsNumber;
    moved();
  });
  form.addEventListener("reset", () => {
    values = [];
    moved();
  });
}
