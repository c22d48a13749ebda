import { type TestCase, typedCase } from "../rules";
import { openRun, type RulesSetup } from "./runRules";

/** Reads a case that was typed in, and refuses one that does not fit the rules. No rule runs. */
export function checkCase(rules: RulesSetup, draft: TestCase): TestCase {
  return typedCase(draft, openRun(rules).instance.runtime);
}
