import type { RulesetSyntax } from "../syntax/tree";
import { type AnyNode, elementOf, ELEMENTS, nodesIn } from "./schema";

/** The start of the element that gave the text at `offset`. `text` was printed from `xml`. */
export function offsetInXml(text: RulesetSyntax, xml: RulesetSyntax, offset: number): number {
  let [name, printed, original] = [
    "ruleset",
    text as unknown as AnyNode,
    xml as unknown as AnyNode,
  ];
  for (let descended = true; descended;) {
    descended = false;
    for (const [field, slot] of Object.entries(ELEMENTS.get(name)?.slots ?? {})) {
      const children = nodesIn(printed, field);
      const at = children.findIndex(({ from, to }) => from <= offset && offset < to);
      const counterpart = at < 0 ? undefined : nodesIn(original, field).at(at);
      if (!counterpart || counterpart.kind !== children[at].kind) continue;
      [name, printed, original] = [elementOf(counterpart, slot), children[at], counterpart];
      descended = true;
      break;
    }
  }
  return original.from;
}
