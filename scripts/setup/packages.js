import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths.js";
import { runNpm, say } from "./programs.js";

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
  runNpm(["ci", "--include=dev"], ROOT);
}
