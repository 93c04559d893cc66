/** What the kernel says of itself. */
import { versionOf } from "../../lib/files/paths.js";
import { PROTOCOL_VERSION } from "../wire.js";

export function kernelInfo(): object {
  const version = versionOf("ruinlab");
  return {
    status: "ok",
    protocol_version: PROTOCOL_VERSION,
    implementation: "ruinlab",
    implementation_version: version,
    language_info: {
      name: "typescript",
      version: versionOf("@tslab/typescript-for-tslab"),
      mimetype: "text/typescript",
      file_extension: ".ts",
      pygments_lexer: "typescript",
      // JupyterLab reads `mode`, and the classic Notebook the other two.
      codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
    },
    banner: `ruinlab ${version}: TypeScript on Node ${process.versions.node}. End a name with ? for help on it.`,
    help_links: [],
    debugger: false,
    supported_features: [],
  };
}
