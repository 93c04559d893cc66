/** `ruinlab schema`. */
import { requestJsonSchema } from "../quantities/json-schema.js";

export function printSchema(): void {
  console.log(JSON.stringify(requestJsonSchema(), null, 2));
}
