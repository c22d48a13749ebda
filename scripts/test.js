// Sets up, builds and runs the tests. Arguments go to Vitest.
import { spawnSync } from "node:child_process";
import { buildAll } from "./build/all.js";
import { obtainElectron } from "./setup/electron.js";
import { ROOT } from "./setup/paths.js";
import { runScript } from "./setup/programs.js";
import { ensureSystemLibraries, hasDisplay, withDisplay } from "./setup/system.js";

await runScript(async () => {
  await buildAll();
  ensureSystemLibraries({ xvfb: !hasDisplay() });
  const { executable } = await obtainElectron();
  // Vitest runs on Electron's Node, because better-sqlite3 needs Node 22 or later.
  const vitest = [executable, "node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)];
  const [program, ...args] = withDisplay(vitest);
  const { status } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", RECKON_NODE: process.execPath },
  });
  process.exitCode = status ?? 1;
});
