import type { BlockSyntax, Declaration } from "../syntax/tree";
import { DESCRIBED_TYPES } from "./calls";

/** Whether a block's variable is more than a local can be, and so counts as one of the ruleset. */
export function outlivesCall({ type, static: isStatic }: Declaration, engine?: string): boolean {
  const isSpecial = [...DESCRIBED_TYPES, "TimePeriod"].includes(type.name.text);
  return isStatic === true || isSpecial || engine === "Backward";
}

export function lastingVariables({ rules, engine }: BlockSyntax): Declaration[] {
  return rules
    .filter(({ body }) => body.kind === "variables")
    .flatMap(({ body }) => (body.kind === "variables" ? body.declarations : []))
    .filter((declaration) => outlivesCall(declaration, engine?.text));
}
