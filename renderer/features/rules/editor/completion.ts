import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  snippet,
} from "@codemirror/autocomplete";
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import type { completeAt, Offer, Place } from "../../../../core/rules";

/** After these, there is something to offer before a letter is typed. */
const INVITES = /(?:[^\d]\.|["$`]|\b(?:is|using|new) )$/;

/** `offersAt` is `completeAt` or `completeFormula`, with what that needs to know. */
export function completion(offersAt: (place: Place) => ReturnType<typeof completeAt>): Extension {
  function source({ state, pos, explicit }: CompletionContext): CompletionResult | null {
    const tree = ensureSyntaxTree(state, pos, 20) ?? syntaxTree(state);
    const found = offersAt({ tree, offset: pos, slice: (from, to) => state.sliceDoc(from, to) });
    if (!found) return null;
    if (found.from === pos && !explicit && !INVITES.test(state.sliceDoc(Math.max(0, pos - 8), pos)))
      return null;
    const quoted = state.sliceDoc(found.from, found.from + 1) === "`";
    const options = found.offers.map((offer) => optionOf(offer, quoted));
    // The closing backquote was typed along with the opening one.
    const to = quoted && state.sliceDoc(pos, pos + 1) === "`" ? pos + 1 : pos;
    return {
      from: found.from,
      to,
      options,
      validFor: found.from < pos && !quoted ? /^\p{ID_Continue}+$/u : undefined,
    };
  }
  return autocompletion({ override: [source], icons: false });
}

function optionOf(offer: Offer, quoted: boolean): Completion {
  const { label, detail, help, insert, own } = offer;
  const apply = offer.snippet ? snippet(offer.snippet) : insert;
  return {
    label: quoted ? `\`${label}\`` : label,
    detail,
    info: help,
    apply,
    boost: own ? 10 : offer.kind === "keyword" ? 5 : 0,
  };
}
