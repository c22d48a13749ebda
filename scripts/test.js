// Sets up, builds and runs the tests: with --release the slow ones. Other arguments go to Vitest.
import { spawnSync } from "node:child_process";
import { buildAll } from "./build/all.js";
import { obtainElectron } from "./setup/electron.js";
import { ROOT } from "./setup/paths.js";
import { runScript } from "./setup/programs.js";
import { ensureSystemLibraries, hasDisplay, withDisplay } from "./setup/system.js";

const given = process.argv.slice(2).filter((word) => word !== "--release");
const projects = process.argv.includes("--release") ? ["release"] : ["unit", "window"];

await runScript(async () => {
  await buildAll();
  ensureSystemLibraries({ xvfb: !hasDisplay() });
  const { executable } = await obtainElectron();
  // Vitest runs on Electron's Node, because better-sqlite3 needs Node 22 or later.
  const vitest = [executable, "node_modules/vitest/vitest.mjs", "run", ...given];
  vitest.push(...projects.map((name) => `--project=${name}`));
  const [program, ...args] = withDisplay(vitest);
  const { status } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", RECKON_NODE: process.execPath },
  });
  process.exitCode = status ?? 1;
});
