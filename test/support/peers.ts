import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { USER_CACHE } from "../../scripts/setup/paths.js";

/** A Python with scikit-learn, pandas, openpyxl, pyarrow, onnx and ONNX Runtime. */
export const PYTHON = process.env.RECKON_PYTHON ?? join(USER_CACHE, "python/bin/python");

/** A folder with pyspark and its Java. */
export const SPARK = join(USER_CACHE, "spark");

/** The system's Python, for which Debian packages Brian 2. */
export const BRIAN_PYTHON = "/usr/bin/python3";
const FIND_BRIAN = "import importlib.util as u; assert u.find_spec('brian2')";

/** A path in the folder of public data sets and reference rulesets beside the checkout. */
export const shared = (path: string) => resolve("../shared", path);

const onPath = (program: string) => spawnSync("which", [program]).status === 0;

const PEERS = {
  shared: () => existsSync(shared("data")),
  python: () => existsSync(PYTHON),
  brian: () => spawnSync(BRIAN_PYTHON, ["-c", FIND_BRIAN]).status === 0,
  postgres: () => existsSync("/usr/lib/postgresql"),
  sqlite: () => onPath("sqlite3"),
  spark: () => existsSync(join(SPARK, "bin/spark-sql")),
  clips: () => onPath("clips"),
  swipl: () => onPath("swipl"),
  fuzzylite: () => onPath("fuzzylite"),
  /** The right to mount a small disk. */
  root: () => process.platform === "linux" && process.getuid?.() === 0,
  strace: () => spawnSync("strace", ["-e", "trace=none", "true"]).status === 0,
  cc: () => onPath("cc"),
  fann: () => existsSync("/usr/include/fann.h") && onPath("cc"),
};

export type Peer = keyof typeof PEERS;

/** For `skipIf`: true, with a message, if a peer is absent. `.ci/run` makes that an error. */
export function lacks(...peers: Peer[]) {
  const absent = peers.filter((peer) => !PEERS[peer]()).join(", ");
  if (absent === "") return false;
  if (process.env.RECKON_REQUIRE_PEERS) throw new Error(`Required but absent: ${absent}`);
  console.warn(`Skipping what needs ${absent}: see docs/development.md.`);
  return true;
}
