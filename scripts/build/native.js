import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

/**
 * Compiles the native kernels into `folder`, on Linux for x64 with a C compiler. Training
 * gives the same models without them. They link to no library, so they load on any distribution.
 * @param {string} folder
 */
export function buildNative(folder) {
  if (process.platform !== "linux" || process.arch !== "x64") return;
  const flags = [
    "-O2",
    "-ffp-contract=off",
    "-shared",
    "-fPIC",
    "-s",
    "-nostdlib",
    "-fno-stack-protector",
  ];
  const source = join(ROOT, "main/threads/kernels.c");
  const output = join(folder, "kernels-linux-x64.node");
  const { status, stderr } = spawnSync("cc", [...flags, source, "-o", output, "-lgcc"], {
    encoding: "utf8",
  });
  if (status === 0) return;
  console.warn(`Networks will train more slowly: ${stderr || "there is no C compiler (cc)."}`);
}
