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
  "postgresql",
  "sqlite3",
];
const CONDA = [
  "python=3.12",
  "scikit-learn",
  "pandas",
  "polars",
  "openpyxl",
  "pyarrow",
  "onnx",
  "onnxruntime",
  "lightgbm",
  "catboost",
  "xgboost",
];
/** Apart from the others, whose versions it would hold back. */
const SPARK = ["python=3.12", "pyspark", "openjdk=17"];

/** @param {string} name */
function hasDebianPackage(name) {
  const { stdout } = spawnSync("dpkg-query", ["-W", "-f=${db:Status-Status}", name], {
    encoding: "utf8",
  });
  return stdout === "installed";
}

/**
 * @param {string} name of a folder in the user's cache
 * @param {string[]} packages
 */
function installFromConda(name, packages) {
  const folder = join(USER_CACHE, name);
  const records = existsSync(join(folder, "conda-meta")) && readdirSync(join(folder, "conda-meta"));
  const installed = new Set((records || []).map((file) => file.replace(/-[^-]+-[^-]+$/, "")));
  if (packages.every((each) => installed.has(each.split("=")[0]))) return;
  if (!isInstalled("micromamba"))
    throw new SetupError("The Python peers need micromamba on the PATH.");
  say(`Installing the peers in ${folder}…`);
  const verb = records ? "install" : "create";
  run("micromamba", [verb, "-y", "-q", "-p", folder, "-c", "conda-forge", ...packages]);
}

await runScript(async () => {
  installDebianPackages(DEBIAN.filter((name) => !hasDebianPackage(name)));
  installFromConda("python", CONDA);
  installFromConda("spark", SPARK);
});
