// Makes the installable app in release/. On Linux this works offline.
import { join } from "node:path";
import { buildAll } from "./build/all.js";
import { buildForLinux } from "./package/linux.js";
import { ROOT } from "./setup/paths.js";
import { run, runScript } from "./setup/programs.js";

await runScript(async () => {
  await buildAll();
  if (process.platform === "linux") await buildForLinux(join(ROOT, "release"));
  else run(process.execPath, ["node_modules/electron-builder/cli.js"]);
});
