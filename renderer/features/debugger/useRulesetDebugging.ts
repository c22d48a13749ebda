import type { Extension } from "@codemirror/state";
import { type Ref, shallowRef, watch } from "vue";
import { countOf } from "../../../core/base/words";
import type { Coverage } from "../../../core/rules/debug/views/testing";
import { useCommands } from "../../shell/commands";
import { debugRuleset } from "./actions";
import { type EditorRef, useBreakpointGutter } from "./breakpoints/useBreakpointGutter";
import { useDebugNotes } from "./session/stored";
import { decorationLayer, firedBadge, gutterLayer } from "./source/layers";
import { markOver } from "./source/marks";

/** What a ruleset's own editor has of the debugger: F5, breakpoints, and the coverage that is assigned here. */
export function useRulesetDebugging(
  item: number,
  editor: EditorRef,
): { extensions: Extension; coverage: Ref<Coverage | undefined> } {
  const coverage = shallowRef<Coverage>();
  const [counts, gaps] = [gutterLayer("debug-counts"), decorationLayer()];

  watch(coverage, ({ rules = [], tests = [] }: Partial<Coverage> = {}) => {
    const view = editor.value?.view;
    if (!view) return;
    const badges = rules.map(({ from, fired }) =>
      firedBadge(
        fired,
        fired > 0 ? `The cases fire it ${countOf(fired, "time")}` : "No case fires it",
      ).range(from),
    );
    counts.show(view, badges);
    const lacking = tests.flatMap((test) => {
      const unseen = [!test.true && "true", !test.false && "false"].filter(Boolean).join(" or ");
      return unseen ? markOver(test, "debug-test warning", `No case makes this ${unseen}`) : [];
    });
    gaps.show(view, lacking);
  });

  useCommands([
    {
      id: "debug.start",
      title: "Debug Rules",
      menu: "Run",
      keys: "F5",
      run: () => debugRuleset(item),
    },
  ]);
  const breakpoints = useBreakpointGutter(useDebugNotes(item).state, editor);
  return { extensions: [breakpoints, counts.extension, gaps.extension], coverage };
}
