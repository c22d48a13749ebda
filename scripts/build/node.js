import { cpSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../setup/paths.js";
import { buildCommand } from "./command.js";
import { FOR_NODE } from "./esbuildOptions.js";
import { buildNative } from "./native.js";
import { writeNotices } from "./notices.js";

/**
 * Bundles everything that runs on Node into one flat folder, so that any module finds a worker
 * with `new URL("./name.worker.js", import.meta.url)`, and a resource in `../resources/`.
 */
export async function buildNode() {
  const workers = readdirSync(join(ROOT, "main"), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".worker.ts"))
    .map((path) => ({ in: join("main", path), out: basename(path, ".ts") }));
  for (const folder of ["node", "resources"]) {
    rmSync(join(ROOT, "dist", folder), { recursive: true, force: true });
  }
  const { metafile } = await build({
    ...FOR_NODE,
    metafile: true,
    entryPoints: [
      { in: "main/app/app.ts", out: "app" },
      { in: "main/library/index.ts", out: "library" },
      { in: "main/editors/serve.ts", out: "editors" },
      ...workers,
    ],
    outdir: "dist/node",
    splitting: true,
    format: "esm",
    // Bundled CommonJS libraries still call `require` for Node's own modules.
    banner: {
      js: 'import { createRequire as createNodeRequire } from "node:module"; const require = createNodeRequire(import.meta.url);',
    },
  });
  writeNotices(
    [...Object.keys(metafile.inputs), ...(await buildCommand())],
    "dist/node/LICENSES.md",
  );
  // A sandboxed preload script cannot be an ES module.
  await build({
    ...FOR_NODE,
    entryPoints: ["main/preload/preload.ts"],
    outfile: "dist/node/preload.cjs",
  });
  buildNative(join(ROOT, "dist/node"));
  cpSync(join(ROOT, "resources"), join(ROOT, "dist/resources"), { recursive: true });
}
