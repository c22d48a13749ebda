/** Up to format 1 of projects and version 1 of the XML form, Policy fired every policy that held. */
import { parseTree } from "../language/parse/parse";
import { applyEdits, type Edit } from "../language/problem";
import type { RulesetSyntax } from "../language/syntax/tree";

/** The text with that meaning spelt out. Nothing else changes, even if it has errors. */
export function firingAllPolicies(text: string): string {
  if (!text.includes("Policy")) return text;
  const setting = "ARL.ControlStrategy = ARL.FIRE_ALL";
  const edits: Edit[] = [];
  parseTree(text).iterate({
    enter({ name, from, to, node }) {
      if (name !== "EngineName" || text.slice(from, to).replaceAll("`", "") !== "Policy") return;
      const given = node.parent?.getChild("Arguments");
      if (!given) edits.push({ from: to, to, insert: `(${setting})` });
      else if (!given.getChild("Expression"))
        edits.push({ from: given.from + 1, to: given.from + 1, insert: setting });
    },
  });
  return applyEdits(text, edits);
}

/** The same for a tree, in place. */
export function fireAllPolicies({ members }: RulesetSyntax): void {
  for (const block of members) {
    if (block.kind !== "block" || block.engine?.text !== "Policy" || block.settings.length > 0)
      continue;
    const span = { from: block.from, to: block.from };
    const object = { kind: "name", name: { text: "ARL", ...span }, ...span } as const;
    const value = { kind: "member", object, name: { text: "FIRE_ALL", ...span }, ...span } as const;
    const name = { text: "ControlStrategy", ...span };
    block.settings.push({ kind: "setting", name, value, ...span });
  }
}
