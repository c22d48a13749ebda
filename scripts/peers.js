// Installs the programs that tests and benchmarks compare Reckon with.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { USER_CACHE } from "./setup/paths.js";
import { isInstalled, run, runScript, say, SetupError } from "./setup/programs.js";
import { installDebianPackages } from "./setup/system.js";

const DEBIAN = [
  "clips",
  "swi-prolog-core",
  "fuzzylite",
  "libfann-dev",
  "gcc",
  "libc6-dev",
  "python3-brian",
  "time",
  "strace",
];
const CONDA = [
  "python=3.12",
  "scikit-learn",
  "pandas",
  "openpyxl",
  "pyarrow",
  "onnx",
  "onnxruntime",
  "lightgbm",
  "catboost",
  "xgboost",
];

/** @param {string} name */
function hasDebianPackage(name) {
  const { stdout } = spawnSync("dpkg-query", ["-W", "-f=${db:Status-Status}", name], {
    encoding: "utf8",
  });
  return stdout === "installed";
}

await runScript(async () => {
  installDebianPackages(DEBIAN.filter((name) => !hasDebianPackage(name)));
  const python = join(USER_CACHE, "python");
  const records = existsSync(join(python, "conda-meta")) && readdirSync(join(python, "conda-meta"));
  const installed = new Set((records || []).map((file) => file.replace(/-[^-]+-[^-]+$/, "")));
  if (CONDA.every((name) => installed.has(name.split("=")[0]))) return;
  if (!isInstalled("micromamba"))
    throw new SetupError("The Python peers need micromamba on the PATH.");
  say("Installing the Python peers…");
  run("micromamba", [
    records ? "install" : "create",
    "-y",
    "-q",
    "-p",
    python,
    "-c",
    "conda-forge",
    ...CONDA,
  ]);
});
