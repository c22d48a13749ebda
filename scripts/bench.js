import { buildAll } from "./build/all.js";
import { run, runScript } from "./setup/programs.js";
import { ensureSystemLibraries, hasDisplay, withDisplay } from "./setup/system.js";

await runScript(async () => {
  await buildAll();
  ensureSystemLibraries({ xvfb: !hasDisplay() });
  const flags = ["--expose-gc", "--import", "tsx"];
  const [program, ...args] = withDisplay([process.execPath, ...flags, "test/bench/run.ts"]);
  run(program, [...args, ...process.argv.slice(2)]);
});
