import { join } from "node:path";
import { ensurePackages } from "../setup/packages.js";
import { ROOT } from "../setup/paths.js";

/** Installs what is missing and builds `dist`. Without `window`, the page is left out. */
export async function buildAll({ window = true } = {}) {
  ensurePackages();
  // Imported late: they need the packages.
  await (await import("./generate.js")).generateSources();
  await (await import("./node.js")).buildNode();
  if (!window) return;
  const { build } = await import("vite");
  await build({
    configFile: join(ROOT, "vite.config.js"),
    configLoader: "native",
    root: join(ROOT, "renderer"),
  });
}
