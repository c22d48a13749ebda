import { buildAll } from "./build/all.js";
import { run, runScript } from "./setup/programs.js";

await runScript(async () => {
  await buildAll({ window: false });
  const flags = ["--expose-gc", "--import", "tsx"];
  run(process.execPath, [...flags, "test/bench/run.ts", ...process.argv.slice(2)]);
});
