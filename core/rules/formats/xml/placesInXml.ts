import type { RulesetSyntax } from "../../language/syntax/tree";
import { type AnyNode, elementOf, ELEMENTS, nodesIn } from "./schema";

/** For each stretch of a text that was printed from XML, the start of the element that gave it. */
export interface Origins {
  starts: number[];
  elements: number[];
}

export function originsInXml(text: RulesetSyntax, xml: RulesetSyntax): Origins {
  const origins: Origins = { starts: [0], elements: [xml.from] };
  const mark = (start: number, { from }: AnyNode): void => {
    origins.starts.push(start);
    origins.elements.push(from);
  };
  function visit(name: string, printed: AnyNode, original: AnyNode): void {
    const parts = Object.entries(ELEMENTS.get(name)?.slots ?? {}).flatMap(([field, slot]) => {
      const counterparts = nodesIn(original, field);
      return nodesIn(printed, field).map((child, at) => ({
        child,
        slot,
        counterpart: counterparts.at(at),
      }));
    });
    for (const { child, slot, counterpart } of parts.sort((a, b) => a.child.from - b.child.from)) {
      if (counterpart?.kind !== child.kind) continue;
      mark(child.from, counterpart);
      visit(elementOf(counterpart, slot), child, counterpart);
      mark(child.to, original);
    }
  }
  visit("ruleset", text as unknown as AnyNode, xml as unknown as AnyNode);
  return origins;
}
