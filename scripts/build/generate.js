import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../setup/paths.js";

/**
 * What each file in `scripts/generate/` exports. They run in the order of their names.
 * @typedef {object} Generator
 * @property {string[]} inputs Files and folders, from the root, whose change outdates the outputs.
 * @property {() => Promise<Record<string, string | Uint8Array>>} generate Contents by path.
 */

/** Brings every `generated/` folder up to date. */
export async function generateSources() {
  for (const name of readdirSync(join(ROOT, "scripts/generate")).sort()) {
    /** @type {Generator} */
    const generator = await import(`../generate/${name}`);
    const stampPath = join(ROOT, ".cache", `${name}.json`);
    const hash = hashOf([`scripts/generate/${name}`, ...generator.inputs]);
    if (isFresh(stampPath, hash)) continue;
    const outputs = await generator.generate();
    for (const [path, content] of Object.entries(outputs)) write(join(ROOT, path), content);
    write(stampPath, JSON.stringify({ hash, outputs: Object.keys(outputs) }));
  }
}

/** @param {string} stampPath @param {string} hash */
function isFresh(stampPath, hash) {
  if (!existsSync(stampPath)) return false;
  /** @type {{ hash: string, outputs: string[] }} */
  const stamp = JSON.parse(readFileSync(stampPath, "utf8"));
  return stamp.hash === hash && stamp.outputs.every((path) => existsSync(join(ROOT, path)));
}

/** @param {string[]} paths */
function hashOf(paths) {
  const hash = createHash("sha256");
  /** @param {string} path */
  const add = (path) => {
    if (!statSync(path).isDirectory()) hash.update(readFileSync(path));
    else
      for (const name of readdirSync(path).sort()) if (name !== "generated") add(join(path, name));
  };
  for (const path of paths) add(join(ROOT, path));
  return hash.digest("hex");
}

/** @param {string} path @param {string | Uint8Array} content */
function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}
