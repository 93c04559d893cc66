/** `ruinlab compute`: answers the requests in a file. */
import { messageOf, Refusal } from "../checks/refusal.js";
import { answerLine, pointsOf, warningLines } from "../display/answer.js";
import { decodeText, MAX_BYTES, parseJson, readText } from "../files/read.js";
import { MODEL_KINDS } from "../models/index.js";
import type { Answer } from "../quantities/answer.js";
import { compute } from "../quantities/compute.js";
import { axisOf, type Request } from "../quantities/request.js";
import { QUANTITIES } from "../quantities/table.js";
import { Progress } from "./progress.js";

type AnswerOrRefusal = Answer<number | number[]> | { refused: string };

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
    console.log(json ? toJson(answer) : describe(input as Request, answer).join("\n"));
    if (!json) for (const line of warningLines([answer])) console.error(line);
    return;
  }

  const outcomes: AnswerOrRefusal[] = [];
  for (const [i, request] of input.entries()) {
    const outcome = await answerTo(request, `simulating request ${i + 1}`).catch((error): AnswerOrRefusal => {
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
  if (json) console.log(`[${outcomes.map((outcome) => `\n${toJson(outcome)}`).join(",")}\n]`);
}

/** JSON has no infinite number, so a curve spells an infinite reserve as a request does. */
function toJson(outcome: AnswerOrRefusal): string {
  const spelled = (point: number): number | string => (point === Infinity ? "Infinity" : point);
  return JSON.stringify(outcome, (key, value) => (key === "reserve" ? value.map(spelled) : value));
}

/** One line for each value, such as "ruin probability at reserve 10: 0.01481640559 ± 5.4e-16 (exact)". */
function describe(request: Request, answer: Answer<number | number[]>): string[] {
  const axis = axisOf(request, answer);
  const placeOf = (i: number): string => {
    const place: Record<string, unknown> = { ...request, ...(axis && { [axis.name]: axis.points[i] }) };
    const { line, count, reserve, cause } = place;
    if (line !== undefined) return `, share of line ${line}`;
    if (count !== undefined) return `, probability of ${count}`;
    return `${cause === undefined ? "" : ` ${cause}`}${reserve === undefined ? "" : ` at reserve ${reserve}`}`;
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

/** The end of `ruinlab compute --help`, from the tables of models and quantities. */
export function listModelsAndQuantities(): string {
  const width = Math.max(...QUANTITIES.map(({ name }) => name.length));
  const quantities = QUANTITIES.map(({ name, summary }) => `  ${name.padEnd(width)}  ${summary.replaceAll("`", "")}`);
  return [
    `Models: ${MODEL_KINDS.join(", ")}.`,
    "",
    "Quantities:",
    ...quantities,
    "",
    '"ruinlab schema" gives every key.',
  ].join("\n");
}
