/** `ruinlab preview`: builds, serves, and builds again after each save. */
import { randomUUID } from "node:crypto";
import { stripVTControlCharacters } from "node:util";
import { messageOf } from "../checks/refusal.js";
import type { NotebookSource } from "../site/pages/sources.js";
import { PreviewServer } from "../site/server.js";
import { outputFolders } from "../site/site.js";
import { filesBeside, filesOf, type Stamps, stampsOf, untilChanged } from "../site/watch.js";
import { type BuildFlags, buildWithProgress, sourcesFor } from "./build.js";
import { stopOnSignals } from "./stop.js";

export async function preview(paths: string[], options: BuildFlags & { port?: number }): Promise<void> {
  await sourcesFor(paths, options);
  const server = new PreviewServer(outputFolders(options.out)[0]);
  console.log(await server.listen(options.port));
  console.error("The pages reload when you save. Press Ctrl-C to stop.");
  const signal = stopOnSignals();
  let inputs = [] as string[];
  let failed = [] as NotebookSource[];
  const watched = async (): Promise<string[]> => [
    ...filesOf(await sourcesFor(paths, options).catch(() => [])),
    ...inputs,
    ...(options.parameters === undefined ? [] : [options.parameters]),
  ];

  for (let isFirst = true; !signal.aborted; isFirst = false) {
    // Taken before the build, so that a save during it is not missed.
    const before: Stamps = stampsOf(await watched());
    server.announce({ isBuilding: true });
    let errors: string[];
    try {
      const build = await buildWithProgress(
        await sourcesFor(paths, options),
        { ...options, force: isFirst && options.force },
        signal,
        !isFirst,
      );
      inputs = build.inputs;
      failed = build.outcomes.flatMap(({ source, state }) => (state === "failed" ? source : []));
      errors = build.outcomes.flatMap(({ source, state, error, warnings }) =>
        (state === "failed" ? [messageOf(error)] : warnings).map((message) => `${source.file}\n${message}`),
      );
    } catch (error) {
      errors = [messageOf(error)];
      console.error(`ruinlab: ${errors[0]}`);
    }
    server.announce({ version: randomUUID(), isBuilding: false, errors: errors.map(stripVTControlCharacters) });
    const beside = (): string[] => failed.flatMap(filesBeside);
    const stamps = new Map([...stampsOf([...inputs, ...beside()]), ...before]);
    await untilChanged(stamps, async () => [...(await watched()), ...beside()], signal);
  }
  server.close();
}
