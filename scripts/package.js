// Makes the installable app and the VS Code extension in release/. On Linux this works offline.
import { join } from "node:path";
import { buildAll } from "./build/all.js";
import { buildForLinux } from "./package/linux.js";
import { ROOT } from "./setup/paths.js";
import { run, runScript } from "./setup/programs.js";

await runScript(async () => {
  await buildAll();
  // Imported late: it needs the packages.
  const { buildExtension } = await import("./package/extension.js");
  await buildExtension(join(ROOT, "release"));
  if (process.platform === "linux") await buildForLinux(join(ROOT, "release"));
  else run(process.execPath, ["node_modules/electron-builder/cli.js"]);
});
