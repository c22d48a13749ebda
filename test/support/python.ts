// Exports in real Python.
import { spawnSync } from "node:child_process";
import { PYTHON } from "./peers";

/** `RECKON_OLD_PYTHON` names another version to try the modules in. They need no package. */
const BARE = process.env.RECKON_OLD_PYTHON ?? PYTHON;

/** Runs a script with warnings as errors. Unless it needs `packages`, it has only the standard library. */
export function runPython(folder: string, args: string[], packages = false) {
  const { status, stdout, stderr } = spawnSync(
    packages ? PYTHON : BARE,
    [...(packages ? [] : ["-S", "-W", "error"]), "-B", ...args],
    { cwd: folder, encoding: "utf8", maxBuffer: 1e9 },
  );
  return { status, stdout, stderr };
}
