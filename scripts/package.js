// Makes the installable app in release/. On Linux this works offline.
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { buildAll } from "./build/all.js";
import { buildDeb } from "./package/deb.js";
import { buildUnpacked } from "./package/unpacked.js";
import { ROOT } from "./setup/paths.js";
import { isInstalled, run, runScript, say } from "./setup/programs.js";

await runScript(async () => {
  await buildAll();
  if (process.platform !== "linux")
    return run(process.execPath, ["node_modules/electron-builder/cli.js"]);

  const release = join(ROOT, "release");
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const name = `${manifest.name}-${manifest.version}-linux-${process.arch}`;
  const unpacked = await buildUnpacked(release, { fuses: true });
  const rename = `--transform=s|^${basename(unpacked)}|${name}|`;
  run("tar", ["-czf", `${name}.tar.gz`, "--owner=0", "--group=0", rename, basename(unpacked)], {
    cwd: release,
  });
  say(`Made release/${name}.tar.gz`);
  if (!isInstalled("dpkg-deb")) return say("There is no dpkg-deb here, so no .deb was made.");
  buildDeb(unpacked, join(release, `${name}.deb`), manifest);
  say(`Made release/${name}.deb`);
});
