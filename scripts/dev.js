// Runs the app and follows edits: the page reloads itself, and anything else restarts the app.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { watch } from "node:fs";
import { join } from "node:path";
import { buildAll } from "./build/all.js";
import { obtainElectron, sandboxFlags } from "./setup/electron.js";
import { ROOT } from "./setup/paths.js";
import { runScript, say, SetupError } from "./setup/programs.js";
import { ensureSystemLibraries, hasDisplay } from "./setup/system.js";

const SETTLE_MS = 200;

await runScript(async () => {
  if (!hasDisplay()) throw new SetupError("There is no display to open a window on.");
  await buildAll({ window: false });
  ensureSystemLibraries();
  const { executable } = await obtainElectron();
  const server = await (await (await import("vite")).createServer()).listen();
  const env = { ...process.env, RECKON_DEV_SERVER: server.resolvedUrls?.local[0] };
  const quit = () => process.exit();
  const launch = () =>
    spawn(executable, [ROOT, ...sandboxFlags(), ...process.argv.slice(2)], {
      env,
      stdio: "inherit",
    }).once("exit", quit);

  let app = launch();
  let restarted = Promise.resolve();
  /** @type {NodeJS.Timeout | undefined} */
  let timer;

  async function restart() {
    await buildAll({ window: false });
    app.off("exit", quit).kill();
    await once(app, "exit");
    app = launch();
  }

  for (const folder of ["core", "main", "resources"]) {
    watch(join(ROOT, folder), { recursive: true }, (_, path) => {
      if (path?.includes("generated")) return;
      clearTimeout(timer);
      timer = setTimeout(() => {
        restarted = restarted
          .then(restart)
          .catch(() => say("The build failed. Fix it and save again."));
      }, SETTLE_MS);
    });
  }
});
