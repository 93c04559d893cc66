/** `ruinlab compute`: answers the requests in a file. */
import { messageOf, Refusal } from "../checks/refusal.js";
import { answerLine, pointsOf, warningLines } from "../display/answer.js";
import { decodeText, MAX_BYTES, parseJson, readText } from "../files/read.js";
import type { Answer } from "../quantities/answer.js";
import { compute } from "../quantities/compute.js";
import type { Request } from "../quantities/request.js";
import { Progress } from "./progress.js";

type Outcome = Answer<number | number[]> | { refused: string };

export async function computeFile(
  file: string,
  { json, threads }: { json?: boolean; threads?: number },
): Promise<void> {
  const progress = new Progress();
  const answerTo = (request: Request, task: string): Promise<Answer<number | number[]>> => {
    const onProgress = ({ fraction }: { fraction: number }): void =>
      progress.update(task, `${Math.floor(100 * fraction)}%`);
    return compute(request, { threads, onProgress }).finally(() => progress.end(task));
  };
  const input = await readRequests(file);
  if (!Array.isArray(input)) {
    const answer = await answerTo(input as Request, "simulating");
    console.log(json ? JSON.stringify(answer) : describe(input as Request, answer).join("\n"));
    if (!json) for (const line of warningLines([answer])) console.error(line);
    return;
  }

  const outcomes: Outcome[] = [];
  for (const [i, request] of input.entries()) {
    const outcome = await answerTo(request, `simulating request ${i + 1}`).catch((error): Outcome => {
      if (!(error instanceof Refusal)) throw error;
      console.error(`ruinlab: request ${i + 1}: ${error.message}`);
      process.exitCode = 2;
      return { refused: error.message };
    });
    outcomes.push(outcome);
    if (json) continue;
    for (const line of "refused" in outcome ? ["refused"] : describe(request, outcome))
      console.log(`${i + 1}. ${line}`);
    if (!("refused" in outcome)) for (const line of warningLines([outcome])) console.error(`${i + 1}. ${line}`);
  }
  if (json) console.log(`[${outcomes.map((outcome) => `\n${JSON.stringify(outcome)}`).join(",")}\n]`);
}

/** One line for each value, such as "ruin probability at reserve 10: 0.01481640559 ± 5.4e-16 (exact)". */
function describe(request: Request, answer: Answer<number | number[]>): string[] {
  const placeOf = (i: number): string => {
    if (request.quantity === "allocation") return `, share of line ${i}`;
    if (request.quantity === "severe-count")
      return `, probability of ${Array.isArray(request.count) ? request.count[i] : request.count}`;
    return "reserve" in request
      ? ` at reserve ${Array.isArray(request.reserve) ? request.reserve[i] : request.reserve}`
      : "";
  };
  return pointsOf(answer).map(
    (point, i) => `${request.quantity.replaceAll("-", " ")}${placeOf(i)}: ${answerLine(point)}`,
  );
}

async function readRequests(file: string): Promise<unknown> {
  const name = file === "-" ? "standard input" : file;
  const text = file === "-" ? await readInput() : await readText(file);
  if (text.trim() === "") throw new Refusal(`${name} is empty, but must hold a request. See ruinlab compute --help`);
  try {
    return parseJson(text, name);
  } catch (error) {
    if (/\.json$/i.test(file)) throw error;
  }
  const yaml = await import("yaml");
  try {
    return yaml.parse(text, { merge: true, logLevel: "error", maxAliasCount: 10_000 });
  } catch (error) {
    throw new Refusal(`${name} is not valid JSON or YAML: ${messageOf(error).split("\n")[0].replace(/:$/, "")}`);
  }
}

async function readInput(): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Refusal(`standard input is larger than the limit of ${MAX_BYTES / 1e6} MB`);
    chunks.push(chunk);
  }
  return decodeText(Buffer.concat(chunks));
}
