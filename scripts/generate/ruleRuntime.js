import { build } from "esbuild";
import { throughEntries } from "../build/entries.js";
import { ROOT } from "../setup/paths.js";

export const inputs = ["core/base", "core/formula", "core/data", "core/analytics", "core/rules"];

/** The rule runtime as the text of an expression whose value is `standalone`. */
export async function generate() {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    stdin: {
      contents: 'import { standalone } from "./core/rules/run/standalone"; exported = standalone;',
      resolveDir: ROOT,
    },
    bundle: true,
    plugins: [throughEntries],
    minify: true,
    format: "esm",
    target: "es2022",
    write: false,
  });
  const source = `(() => {\nlet exported;\n${outputFiles[0].text}return exported;\n})()`;
  return {
    "core/export/generated/ruleRuntimeSource.ts": `export const RULE_RUNTIME_SOURCE: string = ${JSON.stringify(source)};\n`,
  };
}
