import type { Code, Planner } from "../../compiler/compiler";
import type { Rule } from "../../language/checked";
import { isWhen } from "../patterns/compile/whenRule";
import { networkCode } from "../rete/planner";

/** Gives each `when` rule a function that runs it once for each match. */
export const SCRIPT_PLANNER: Planner = {
  plan({ rules }, compiler) {
    const codeOf = (rule: Rule): Code =>
      isWhen(rule) ? `rt.kit.scriptWhen(rt,${networkCode([rule], compiler)})` : "null";
    return `[${rules.map(codeOf).join()}]`;
  },
};
