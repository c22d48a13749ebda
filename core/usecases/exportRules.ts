import { notice, type Notice, placed } from "../base";
import { rulesetModule } from "../export";
import { readRules, type RulesSetup } from "./runRules";

interface ExportedRules {
  /** The text of an ES module. */
  module: string;
  notices: Notice[];
}

export function exportRules(setup: RulesSetup): ExportedRules {
  const ruleset = readRules(setup);
  const notices = ruleset.functions.map(({ name }) =>
    notice(
      "host-function",
      `The module's caller must supply the function "${name}" in \`functions\`.`,
    ),
  );
  try {
    return { module: rulesetModule(ruleset, setup), notices };
  } catch (error) {
    throw placed(error, { file: setup.file });
  }
}
