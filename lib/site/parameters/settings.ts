/** The values that a build is given for a notebook's parameters, from `--set` and `--parameters`. */
import { parse } from "yaml";
import { isRecord } from "../../checks/fields.js";
import { messageOf, Refusal } from "../../checks/refusal.js";
import { decodeText, parseJson, readBytes } from "../../files/read.js";

/**
 * The values are written into a cell, which is compiled and shown on the page. More data belongs in a file that it
 * reads.
 */
const MAX_FILE_BYTES = 1e6;

export interface ParameterSetting {
  /** A name of the parameters cell, or a place inside one, such as "model.premium". */
  name: string;
  value: unknown;
  /** What was typed on the command line. A parameter that is a text takes this, so that 2024 needs no quotes. */
  typed?: string;
}

/** `assignments` are written name=value. They win over the file, and a later one wins over an earlier one. */
export async function readSettings(assignments: string[] = [], file?: string): Promise<ParameterSetting[]> {
  const all = [...(file === undefined ? [] : await fromFile(file)), ...assignments.map(fromAssignment)];
  return [...new Map(all.map((setting) => [setting.name, setting])).values()];
}

const parseYaml = (text: string): unknown => parse(text, { merge: true, logLevel: "error" });

function fromAssignment(assignment: string): ParameterSetting {
  const [, name, typed] = /^\s*([^=]*[^=\s])\s*=(.*)$/s.exec(assignment) ?? [];
  if (name === undefined)
    throw new Refusal(`--set is ${JSON.stringify(assignment)}, but must be a name and a value, such as premium=15`);
  try {
    const value = parseYaml(typed);
    // Outside brackets, YAML would read "a: b" as an object, and drop what follows a #.
    const isPlain = !/^\s*[[{"']/.test(typed) && (/\s/.test(typed.trim()) || (value === null && typed !== "null"));
    if (isPlain) return { name, value: typed, typed };
    return { name, value, typed: typeof value === "string" && /^\s*["']/.test(typed) ? value : typed };
  } catch {
    return { name, value: typed, typed };
  }
}

async function fromFile(file: string): Promise<ParameterSetting[]> {
  const text = decodeText(await readBytes(file, MAX_FILE_BYTES));
  let values: unknown;
  try {
    values = /\.json$/i.test(file) ? parseJson(text, file) : parseYaml(text);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw new Refusal(`${file} is not valid JSON or YAML: ${messageOf(error).split("\n")[0].replace(/:$/, "")}`);
  }
  if (!isRecord(values) || Object.keys(values).length === 0)
    throw new Refusal(`${file} must hold names with their values, such as { "premium": 15 }`);
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}
