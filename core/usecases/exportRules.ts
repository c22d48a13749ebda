import { notice, type Notice, placed } from "../base";
import { rulesetModule } from "../export";
import type { RunNotice } from "../rules";
import { readRules, type RulesSetup } from "./runRules";

interface ExportedRules {
  /** The text of an ES module. */
  module: string;
  notices: Notice[];
}

export function exportRules(setup: RulesSetup): ExportedRules {
  const warnings: RunNotice[] = [];
  const ruleset = readRules(setup, warnings);
  const notices = ruleset.functions.map(({ name }) =>
    notice(
      "host-function",
      `The module's caller must supply the function "${name}" in \`functions\`.`,
    ),
  );
  try {
    return { module: rulesetModule(ruleset, setup, warnings), notices };
  } catch (error) {
    throw placed(error, { file: setup.file });
  }
}
