import { build } from "esbuild";
import { throughEntries } from "../build/entries.js";
import { ROOT } from "../setup/paths.js";

export const inputs = [
  "core/learning/predict",
  "core/learning/kinds/network/forward.ts",
  "core/learning/model/model.ts",
  "core/base",
  "core/formula",
  "core/data",
];

/** The predictor as the text of an expression whose value is `createPredictor`. */
export async function generate() {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    stdin: {
      contents:
        'import { createPredictor } from "./core/learning/predict/predictor"; exported = createPredictor;',
      resolveDir: ROOT,
    },
    bundle: true,
    plugins: [throughEntries],
    format: "esm",
    target: "es2022",
    write: false,
  });
  const source = `(() => {\nlet exported;\n${outputFiles[0].text}return exported;\n})()`;
  return {
    "core/learning/generated/predictorSource.ts": `export const PREDICTOR_SOURCE: string = ${JSON.stringify(source)};\n`,
  };
}
