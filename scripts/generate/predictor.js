import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { throughEntries } from "../build/entries.js";
import { ROOT } from "../setup/paths.js";

/** What a kind's folder may hold for exports to embed: the file, and the function in it. */
const PARTS = { forward: "createForward", effects: "createEffects" };

const EMBEDDED = readdirSync(join(ROOT, "core/learning/kinds")).flatMap((kind) =>
  Object.entries(PARTS)
    .map(([part, name]) => ({ folder: `core/learning/kinds/${kind}`, part, name }))
    .filter(({ folder, part }) => existsSync(join(ROOT, folder, `${part}.ts`))),
);

export const inputs = [
  "core/learning/predict",
  "core/learning/reasons",
  "core/learning/drift",
  "core/learning/dataset",
  "core/learning/kinds",
  "core/learning/model",
  "core/base",
  "core/formula",
  "core/data",
];

/** The source that exports embed: the predictor, and each kind's parts. */
export async function generate() {
  const predictor = await sourceOf("predictorWith", "core/learning/predict/predictor");
  const estimate = await sourceOf("estimateEffects", "core/learning/reasons/estimate");
  /** @type {Record<string, string>} */
  const files = {
    "core/learning/generated/predictorSource.ts": `export const PREDICTOR_SOURCE: string = ${predictor};\n`,
    "core/learning/generated/estimateSource.ts": `export const ESTIMATE_SOURCE: string = ${estimate};\n`,
  };
  for (const { folder, part, name } of EMBEDDED) {
    const source = await sourceOf(name, `${folder}/${part}`);
    files[`${folder}/generated/${part}Source.ts`] =
      `export const ${part.toUpperCase()}_SOURCE: string = ${source};\n`;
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
