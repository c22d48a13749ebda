import { readFileSync } from "node:fs";
import { join } from "node:path";
import { obtainElectron } from "../setup/electron.js";
import { ROOT } from "../setup/paths.js";
import { run } from "../setup/programs.js";

/**
 * Makes electron-builder's `dir` build for Linux from `dist`, offline, and returns its folder.
 * A test driver cannot attach to an app whose fuses are set.
 * @param {string} output @param {{ fuses: boolean }} options
 */
export async function buildUnpacked(output, { fuses }) {
  const { folder } = await obtainElectron();
  const settings = {
    electronDist: folder,
    electronVersion: readFileSync(join(folder, "version"), "utf8").trim().replace(/^v/, ""),
    "directories.output": output,
    ...(!fuses && { "electronFuses.enableNodeCliInspectArguments": true }),
  };
  const flags = Object.entries(settings).map(([name, value]) => `-c.${name}=${value}`);
  const builder = join(ROOT, "node_modules/electron-builder/cli.js");
  run(process.env.RECKON_NODE ?? process.execPath, [builder, "--linux", "dir", ...flags]);
  const unpacked = join(
    output,
    `linux${process.arch === "x64" ? "" : `-${process.arch}`}-unpacked`,
  );
  // Electron's own welcome app, which electron-builder leaves in a copy that it did not download.
  run("rm", ["-f", join(unpacked, "resources/default_app.asar")]);
  return unpacked;
}
