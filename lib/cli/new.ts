/** `ruinlab new`. */
import { basename } from "node:path";
import { broken } from "../checks/check.js";
import { writeNew } from "../files/write.js";
import { notebookJson } from "../notebook/document.js";
import { starterNotebook } from "../notebook/starter.js";

export async function newNotebook(name: string): Promise<void> {
  const stem = name.replace(/\.ipynb$/i, "");
  if (/(^|[/\\])(\.[^/\\]*|\s*)$|\p{Cc}/u.test(stem))
    throw broken("the name", name, 'a file name that does not start with a dot, such as "my-insurer"');
  const file = `${stem}.ipynb`;
  await writeNew(file, notebookJson(starterNotebook(basename(stem))));
  console.log(file);
  console.error(
    `Open it in JupyterLab with "ruinlab lab", or see it as a page with "ruinlab preview", each followed by its name.`,
  );
}
