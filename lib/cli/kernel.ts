/** `ruinlab kernel install` and `uninstall`. */
import { installKernel, uninstallKernel } from "../../kernel-setup/kernelspec.js";
import { KERNELSPEC } from "../notebook/document.js";

export async function install(): Promise<void> {
  const folder = await installKernel();
  console.error(`Installed in ${folder}. In Jupyter or VS Code, choose the kernel "${KERNELSPEC.display_name}".`);
}

export async function uninstall(): Promise<void> {
  const folder = await uninstallKernel();
  console.error(folder ? `Removed the kernel from ${folder}.` : "The kernel is not installed.");
}
