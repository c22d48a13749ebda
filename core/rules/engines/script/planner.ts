import type { Rule } from "../../language/checked";
import type { Code, Compiler } from "../../compiler/compiler";
import { networkCode } from "../rete/planner";
import type { When } from "../patterns/compile/whenRule";

/** An expression whose value runs a `when` rule once for each match. */
export function compileScriptWhen(rule: Rule, compiler: Compiler): Code {
  return `rt.kit.scriptWhen(rt,${networkCode([rule as When], compiler)})`;
}
