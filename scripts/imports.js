// Checks the imports twice: as written, where outsiders must use a package's entry, and as bundled,
// where the other rules can see which module stands behind each name.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRewriter } from "./build/entries.js";
import { ROOT } from "./setup/paths.js";
import { run, runScript } from "./setup/programs.js";

const SOURCES = ["core", "main", "renderer"];
const BUNDLED = join(ROOT, ".cache/imports");

/** @param {string} cwd @param {NodeJS.ProcessEnv} env */
function cruise(cwd, env) {
  const program = join(ROOT, "node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  const config = join(ROOT, ".dependency-cruiser.js");
  run(process.execPath, [program, "--config", config, ...SOURCES], { cwd, env });
}

function writeAsBundled() {
  rmSync(BUNDLED, { recursive: true, force: true });
  mkdirSync(BUNDLED, { recursive: true });
  for (const name of [...SOURCES, "package.json", "tsconfig.json"]) {
    cpSync(join(ROOT, name), join(BUNDLED, name), { recursive: true });
  }
  const rewrite = createRewriter();
  for (const path of readdirSync(BUNDLED, { recursive: true, encoding: "utf8" })) {
    const copy = join(BUNDLED, path);
    if (/^core.\w+.index\.ts$/.test(path)) rmSync(copy);
    else if (/\.(ts|vue)$/.test(path))
      writeFileSync(copy, rewrite(readFileSync(copy, "utf8"), join(ROOT, path)));
  }
}

await runScript(async () => {
  cruise(ROOT, process.env);
  writeAsBundled();
  cruise(BUNDLED, { ...process.env, RECKON_PAST_ENTRIES: "1" });
});
