import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

export const inputs = ["core/formula/python", "core/export/python", "core/learning/kinds"];

/** The text of the `.py` files in those folders, from which an export to Python takes what it uses. */
export async function generate() {
  const source = inputs
    .flatMap((folder) =>
      readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" })
        .filter((path) => path.endsWith(".py"))
        .sort()
        .map((path) => readFileSync(join(ROOT, folder, path), "utf8").replaceAll("\r\n", "\n")),
    )
    .join("\n\n");
  return {
    "core/export/generated/pythonSource.ts": `export const PYTHON_SOURCE: string = ${JSON.stringify(source)};\n`,
  };
}
