import type { Explainer } from "../../debug/explain/explainer";
import { conjunctsOf, patternOf } from "../../language/walk";
import type { When } from "../patterns/compile/whenRule";
import { PATTERNS } from "../patterns/explain/explainer";
import { networkPicture, type SelectorParts } from "../patterns/explain/networkPicture";

export const LITE_EXPLAINER: Explainer = {
  ...PATTERNS,
  picture(subject) {
    const partsOf = ({ body }: When): SelectorParts[] =>
      body.selectors.map((selector) => {
        const join = conjunctsOf(patternOf(selector).test);
        return { index: {}, filter: [], node: {}, join };
      });
    return networkPicture(
      subject,
      partsOf,
      "Facts flow from classes to rules. This engine shares no tests between rules.",
    );
  },
};
