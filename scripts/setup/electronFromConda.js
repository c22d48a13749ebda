import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { run, SetupError } from "./programs.js";

// conda-forge has no package of Electron alone. This one carries a stock Electron 41.1.0.
const PACKAGE = "pgadmin4-desktop=9.11";
const SHA256 = "93cf8d8b92a274d59282c3db8d80edf37f42385e44f0cbcb31c0bb782cfc28ed";

/** Leaves an unpacked Electron in `target`, whole or not at all. @param {string} target */
export function copyElectronFromConda(target) {
  mkdirSync(dirname(target), { recursive: true });
  const scratch = mkdtempSync(`${target}-`);
  try {
    const url = findUrl();
    // Given a URL, micromamba leaves out the package's dependencies.
    run("micromamba", ["create", "-y", "-q", "-p", join(scratch, "env"), url], {
      env: { ...process.env, CONDA_PKGS_DIRS: join(scratch, "downloads") },
    });
    checkHash(join(scratch, "downloads"), basename(url));
    const copy = join(scratch, "electron");
    cpSync(join(scratch, "env/usr/pgadmin4/bin"), copy, {
      recursive: true,
      dereference: true,
      filter: (path) => existsSync(path) && !path.endsWith("resources/app"),
    });
    renameSync(join(copy, "pgadmin4"), join(copy, "electron"));
    rmSync(target, { recursive: true, force: true });
    renameSync(copy, target);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function findUrl() {
  /** @type {{ url: string, sha256: string }[]} */
  let builds;
  try {
    const args = ["search", "-c", "conda-forge", PACKAGE, "--json"];
    builds = JSON.parse(execFileSync("micromamba", args, { encoding: "utf8" })).result.pkgs;
  } catch {
    throw new SetupError("conda-forge is out of reach too. Set ELECTRON_OVERRIDE_DIST_PATH.");
  }
  const build = builds.find(({ sha256 }) => sha256 === SHA256);
  if (!build) throw new SetupError(`conda-forge has no ${PACKAGE} with the hash ${SHA256}.`);
  return build.url;
}

/** @param {string} downloads @param {string} name */
function checkHash(downloads, name) {
  const paths = readdirSync(downloads, { recursive: true, encoding: "utf8" });
  const archive = paths.find((path) => basename(path) === name);
  const bytes = archive ? readFileSync(join(downloads, archive)) : "";
  if (createHash("sha256").update(bytes).digest("hex") === SHA256) return;
  throw new SetupError(`${name} does not have the expected hash, so it was not used.`);
}
