import { spawnSync } from "node:child_process";
import { generateSources } from "./build/generate.js";
import { buildNode } from "./build/node.js";
import { ROOT } from "./setup/paths.js";

await generateSources();
await buildNode();
const flags = ["--expose-gc", "--import", "tsx"];
const { status } = spawnSync(
  process.execPath,
  [...flags, "test/bench/run.ts", ...process.argv.slice(2)],
  { cwd: ROOT, stdio: "inherit" },
);
process.exitCode = status ?? 1;
