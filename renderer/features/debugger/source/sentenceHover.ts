import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { splitAtCode } from "../../../../core/base/codeSpans";

/** Shows a sentence, whose source text is in backquotes, where the pointer rests. */
export function sentenceHover(
  sentenceAt: (offset: number) => Promise<string | undefined>,
): Extension {
  return hoverTooltip(async (view, pos) => {
    const sentence = await sentenceAt(pos).catch(() => undefined);
    if (sentence === undefined || !view.dom.matches(":hover")) return null;
    const dom = Object.assign(document.createElement("p"), { className: "debug-sentence" });
    const parts = splitAtCode(sentence).map((textContent, at) =>
      Object.assign(document.createElement(at % 2 ? "code" : "span"), { textContent }),
    );
    dom.append(...parts);
    return { pos, create: () => ({ dom }) };
  });
}
