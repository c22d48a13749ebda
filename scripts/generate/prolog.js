import { build } from "esbuild";
import { throughEntries } from "../build/entries.js";
import { ROOT } from "../setup/paths.js";

const FOLDER = "core/rules/engines/predicate";

export const inputs = [FOLDER, "core/rules/language"];

/** Predicate's library, parsed. */
export async function generate() {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [`${FOLDER}/builtins/readLibrary.ts`],
    bundle: true,
    plugins: [throughEntries],
    format: "esm",
    write: false,
  });
  const code = Buffer.from(outputFiles[0].contents).toString("base64");
  /** @type {{ readLibrary: () => unknown }} */
  const { readLibrary } = await import(`data:text/javascript;base64,${code}`);
  const json = JSON.stringify(JSON.stringify(readLibrary()));
  return { [`${FOLDER}/generated/library.ts`]: `export const LIBRARY_JSON: string = ${json};\n` };
}
