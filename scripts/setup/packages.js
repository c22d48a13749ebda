import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths.js";
import { run, say } from "./programs.js";

/** @param {string} path */
const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), "utf8"));

/** Installs the npm packages unless each is there in the locked version. */
export function ensurePackages() {
  const locked = readJson("package-lock.json").packages;
  const names = Object.keys({ ...locked[""].dependencies, ...locked[""].devDependencies });
  const isCurrent = (/** @type {string} */ name) => {
    const manifest = `node_modules/${name}/package.json`;
    const wanted = locked[`node_modules/${name}`].version;
    return existsSync(join(ROOT, manifest)) && readJson(manifest).version === wanted;
  };
  if (names.every(isCurrent)) return;
  say("Installing packages…");
  // Every native package ships its binaries: without scripts, no compiler is needed.
  const flags = [
    "--include=dev",
    "--ignore-scripts",
    "--loglevel=error",
    "--no-audit",
    "--no-fund",
  ];
  run("npm", ["ci", ...flags, "--global=false"], {
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
}
