import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { type Ref, shallowRef, watch } from "vue";
import { countOf } from "../../../core/base";
import { type Coverage, sitesOf, type TestView } from "../../../core/rules";
import { useCommands } from "../../shell/commands";
import { showToast } from "../../ui/toasts";
import { debugRuleset } from "./actions";
import { type EditorRef, useBreakpointGutter } from "./breakpoints/useBreakpointGutter";
import { useDebugNotes } from "./session/stored";
import { decorationLayer, firedBadge, gutterLayer, markOver, testMarks } from "./source/layers";

interface RulesetDebugging {
  extensions: Extension;
  /** What is assigned to these two is drawn over the text. */
  coverage: Ref<Coverage | undefined>;
  explainedTests: Ref<TestView[]>;
}

/** What a ruleset's own editor has of the debugger: F5, breakpoints, coverage and explained tests. */
export function useRulesetDebugging(
  item: number,
  editor: EditorRef,
  explain: (rule: string) => unknown,
): RulesetDebugging {
  const coverage = shallowRef<Coverage>();
  const explainedTests = shallowRef<TestView[]>([]);
  const counts = gutterLayer("debug-counts");
  const gaps = decorationLayer();
  const truths = decorationLayer();

  watch(explainedTests, (tests) => {
    const view = editor.value?.view;
    if (!view) return;
    truths.show(
      view,
      testMarks(view.state.doc, tests, (span) => span),
    );
    // Not while the user is writing.
    if (tests.length > 0 && !view.hasFocus)
      view.dispatch({ effects: EditorView.scrollIntoView(tests[0].from, { yMargin: 80 }) });
  });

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

  function explainAtCursor(): unknown {
    const { view, reviewer } = editor.value!;
    const line = view.state.doc.lineAt(view.state.selection.main.head);
    const site = sitesOf(reviewer.digest.value!).findLast((each) => {
      const { from, to } = reviewer.map(each);
      return each.breakpoint.kind === "rule" && from <= line.to && to >= line.from;
    });
    if (site?.breakpoint.kind === "rule") return explain(site.breakpoint.rule);
    return showToast("Put the cursor in a rule, to see why it did or did not fire.");
  }

  useCommands([
    {
      id: "debug.start",
      title: "Debug Rules",
      menu: "Run",
      keys: "F5",
      run: () => debugRuleset(item),
    },
    {
      id: "debug.explain",
      title: "Explain the Rule at the Cursor",
      menu: "Run",
      keys: "Mod+E",
      enabled: () => editor.value?.reviewer.digest.value !== undefined && editor.value.isShown(),
      run: explainAtCursor,
    },
  ]);
  const breakpoints = useBreakpointGutter(useDebugNotes(item).state, editor);
  const extensions = [breakpoints, counts.extension, gaps.extension, truths.extension];
  return { extensions, coverage, explainedTests };
}
