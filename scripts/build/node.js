import { readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../setup/paths.js";

/**
 * Bundles everything that runs on Node into one flat folder, so that any module finds a worker
 * with `new URL("./name.worker.js", import.meta.url)`.
 */
export async function buildNode() {
  const workers = readdirSync(join(ROOT, "main"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".worker.ts"))
    .map((path) => ({ in: join("main", path), out: basename(path, ".ts") }));
  rmSync(join(ROOT, "dist/node"), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: [{ in: "main/cli/reckon.ts", out: "reckon" }, ...workers],
    outdir: "dist/node",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: ["electron", "better-sqlite3"],
    // Bundled CommonJS libraries still call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as createNodeRequire } from "node:module"; const require = createNodeRequire(import.meta.url);',
    },
    logLevel: "warning",
  });
}
