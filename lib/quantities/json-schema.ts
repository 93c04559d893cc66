/** The checker's own schema for requests, as JSON Schema. Rules that tie one field to another are the checker's alone. */
import { z } from "zod";
import { dependenceSchema } from "../dependence/amounts.js";
import { lawSchema } from "../distributions/index.js";
import { modelSchema } from "../models/index.js";
import { penaltySchema } from "./penalty.js";
import { requestSchema } from "./request.js";

const NAMES = {
  request: requestSchema,
  model: modelSchema,
  law: lawSchema,
  dependence: dependenceSchema,
  penalty: penaltySchema,
};

/** It describes a file: one request, or a list of them. */
export function requestJsonSchema(): object {
  for (const [id, schema] of Object.entries(NAMES)) z.globalRegistry.add(schema, { id });
  const file = z.union([requestSchema, z.array(requestSchema)]).meta({ title: "A ruinlab request, or a list of them" });
  return z.toJSONSchema(file, { target: "draft-7", io: "input", unrepresentable: "any" });
}
