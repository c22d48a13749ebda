import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../setup/paths.js";
import { isInstalled, run, say } from "../setup/programs.js";
import { buildDeb } from "./deb.js";
import { buildUnpacked } from "./unpacked.js";

/** Makes the archive and the .deb from `dist`, offline. @param {string} folder */
export async function buildForLinux(folder) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const name = `${manifest.name}-${manifest.version}-linux-${process.arch}`;
  const unpacked = await buildUnpacked(folder, { fuses: true });
  const rename = `--transform=s|^${basename(unpacked)}|${name}|`;
  run("tar", ["-czf", `${name}.tar.gz`, "--owner=0", "--group=0", rename, basename(unpacked)], {
    cwd: folder,
  });
  say(`Made ${join(folder, name)}.tar.gz`);
  if (!isInstalled("dpkg-deb")) return say("There is no dpkg-deb here, so no .deb was made.");
  buildDeb(unpacked, join(folder, `${name}.deb`), manifest);
  say(`Made ${join(folder, name)}.deb`);
}
