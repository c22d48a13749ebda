import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import { partsOf } from "../words";

/** Shows a sentence, whose source text is in backquotes, where the pointer rests. */
export function sentenceHover(
  sentenceAt: (offset: number) => Promise<string | undefined>,
): Extension {
  return hoverTooltip(async (_, pos) => {
    const sentence = await sentenceAt(pos).catch(() => undefined);
    if (sentence === undefined) return null;
    const dom = Object.assign(document.createElement("p"), { className: "debug-sentence" });
    const parts = partsOf(sentence).map((textContent, at) =>
      Object.assign(document.createElement(at % 2 ? "code" : "span"), { textContent }),
    );
    dom.append(...parts);
    return { pos, create: () => ({ dom }) };
  });
}
