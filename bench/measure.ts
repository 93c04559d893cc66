/** Timing and reporting, shared by the benchmarks. */

const WARM_MS = 300;
const MEASURE_MS = 1000;
const LEAST_RUNS = 5;

/** The median time of one warm call, in milliseconds. */
export function time(run: () => unknown): number {
  const sample = (budget: number, least: number): number[] => {
    const times: number[] = [];
    for (const end = performance.now() + budget; performance.now() < end || times.length < least; ) {
      const start = performance.now();
      run();
      times.push(performance.now() - start);
    }
    return times.sort((a, b) => a - b);
  };
  sample(WARM_MS, 1);
  const times = sample(MEASURE_MS, LEAST_RUNS);
  return times[times.length >> 1];
}

export interface Ratio {
  what: string;
  /** The two measurements, such as "0.8 ms" and "7.9 ms". */
  figures: string;
  ratio: number;
  atMost?: number;
  atLeast?: number;
}

export function ms(milliseconds: number): string {
  return `${Number(milliseconds.toPrecision(3))} ms`;
}

/** Prints one row of a Markdown table. A missed target makes the run exit with 1. */
export function report({ what, figures, ratio, atMost, atLeast }: Ratio): void {
  const met = ratio <= (atMost ?? Infinity) && ratio >= (atLeast ?? 0);
  const target = atMost ? `at most ${atMost}` : atLeast ? `at least ${atLeast}` : "";
  console.log(`| ${what} | ${figures} | ${Number(ratio.toPrecision(3))} | ${target}${met ? "" : ": MISSED"} |`);
  if (!met) process.exitCode = 1;
}
