// Sets up, builds and runs the tests: with --unit the quick ones, with --release the slow ones.
// Other arguments go to Vitest.
import { spawnSync } from "node:child_process";
import { buildAll, prepareSources } from "./build/all.js";
import { obtainElectron } from "./setup/electron.js";
import { ROOT } from "./setup/paths.js";
import { runScript } from "./setup/programs.js";
import { ensureSystemLibraries, hasDisplay, withDisplay } from "./setup/system.js";

const only = ["unit", "release"].find((name) => process.argv.includes(`--${name}`));
const given = process.argv.slice(2).filter((word) => word !== `--${only}`);
const projects = only ? [only] : ["unit", "built", "search", "window"];

await runScript(async () => {
  await (only === "unit" ? prepareSources() : buildAll());
  ensureSystemLibraries({ xvfb: !hasDisplay() });
  const { executable } = await obtainElectron();
  // Vitest runs on Electron's Node, because better-sqlite3 needs Node 22 or later.
  const vitest = [executable, "node_modules/vitest/vitest.mjs", "run", ...given];
  vitest.push(...projects.map((name) => `--project=${name}`));
  if (only === "unit") vitest.push("--maxWorkers=100%"); // by default Vitest leaves one core idle
  const [program, ...args] = withDisplay(vitest);
  const { status } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", RECKON_NODE: process.execPath },
  });
  process.exitCode = status ?? 1;
});
