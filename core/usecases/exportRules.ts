import { placed } from "../base/errors";
import { rulesetModule } from "../export/rulesetModule";
import { readRules, type RulesSetup } from "./runRules";

interface ExportedRules {
  /** The text of an ES module. */
  module: string;
  warnings: string[];
}

export function exportRules(setup: RulesSetup): ExportedRules {
  const ruleset = readRules(setup);
  const warnings = ruleset.functions.map(
    ({ name }) => `The module's caller must supply the function "${name}" in \`functions\`.`,
  );
  try {
    return { module: rulesetModule(ruleset, setup), warnings };
  } catch (error) {
    throw placed(error, { file: setup.file });
  }
}
