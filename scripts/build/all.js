import { join } from "node:path";
import { ensurePackages } from "../setup/packages.js";
import { ROOT } from "../setup/paths.js";

/** Installs what is missing, and brings the generated sources up to date. */
export async function prepareSources() {
  ensurePackages();
  // Imported late, here and below: they need the packages.
  await (await import("./generate.js")).generateSources();
}

/** Installs what is missing and builds `dist`: with `window` the page, with `types` the library's. */
export async function buildAll({ window = true, types = false } = {}) {
  await prepareSources();
  await (await import("./node.js")).buildNode();
  if (types) (await import("./declarations/build.js")).buildDeclarations();
  if (!window) return;
  const { build } = await import("vite");
  await build({
    configFile: join(ROOT, "vite.config.js"),
    configLoader: "native",
    root: join(ROOT, "renderer"),
  });
}
