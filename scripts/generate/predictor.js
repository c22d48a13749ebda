import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { throughEntries } from "../build/entries.js";
import { ROOT } from "../setup/paths.js";

const KINDS = readdirSync(join(ROOT, "core/learning/kinds"))
  .map((name) => `core/learning/kinds/${name}`)
  .filter((folder) => existsSync(join(ROOT, folder, "forward.ts")));

export const inputs = [
  "core/learning/predict",
  ...KINDS.map((folder) => `${folder}/forward.ts`),
  "core/learning/model/model.ts",
  "core/base",
  "core/formula",
  "core/data",
];

/** The source that exports embed: the predictor, and each kind's `createForward`. */
export async function generate() {
  const predictor = await sourceOf("predictorWith", "core/learning/predict/predictor");
  /** @type {Record<string, string>} */
  const files = {
    "core/learning/generated/predictorSource.ts": `export const PREDICTOR_SOURCE: string = ${predictor};\n`,
  };
  for (const folder of KINDS) {
    const forward = await sourceOf("createForward", `${folder}/forward`);
    files[`${folder}/generated/forwardSource.ts`] =
      `export const FORWARD_SOURCE: string = ${forward};\n`;
  }
  return files;
}

/**
 * A string literal with the text of an expression whose value is a module's export.
 * @param {string} name @param {string} module
 */
async function sourceOf(name, module) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    stdin: {
      contents: `import { ${name} } from "./${module}"; exported = ${name};`,
      resolveDir: ROOT,
    },
    bundle: true,
    plugins: [throughEntries],
    format: "esm",
    target: "es2022",
    write: false,
  });
  return JSON.stringify(`(() => {\nlet exported;\n${outputFiles[0].text}return exported;\n})()`);
}
