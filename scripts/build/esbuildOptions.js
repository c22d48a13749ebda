import { ROOT } from "../setup/paths.js";
import { throughEntries } from "./entries.js";

/** @type {import("esbuild").BuildOptions} */
export const FOR_NODE = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["electron", "better-sqlite3", "@duckdb/*"],
  plugins: [throughEntries],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: "warning",
};
