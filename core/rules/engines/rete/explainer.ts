import type { Explainer } from "../../debug/explain/explainer";
import type { When } from "../patterns/compile/whenRule";
import { PATTERNS } from "../patterns/explain/explainer";
import { networkPicture, type SelectorParts } from "../patterns/explain/networkPicture";
import { Layout } from "./layout";

export const RETE_EXPLAINER: Explainer = {
  ...PATTERNS,
  picture(subject) {
    const layout = new Layout(subject.run.ruleset);
    const partsOf = (rule: When): SelectorParts[] =>
      layout.add(rule).map((node) => ({ ...node.step.split, index: node.index, node }));
    return networkPicture(
      subject,
      partsOf,
      "Facts flow from classes to rules, through the nodes of the Rete network.",
    );
  },
};
