import { buildParserFile } from "@lezer/generator";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../setup/paths.js";

const FOLDER = "core/rules/language/grammar";
const GRAMMAR = `${FOLDER}/arl.grammar`;

export const inputs = [GRAMMAR];

/** The parse tables of the rule language. */
export async function generate() {
  const { parser, terms } = buildParserFile(readFileSync(join(ROOT, GRAMMAR), "utf8"), {
    fileName: GRAMMAR,
    typeScript: true,
    warn(message) {
      throw new Error(message);
    },
  });
  return { [`${FOLDER}/generated/parser.ts`]: parser, [`${FOLDER}/generated/terms.ts`]: terms };
}
