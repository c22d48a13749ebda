<script setup lang="ts">
import { ChangeSet } from "@codemirror/state";
import { closeHoverTooltips, EditorView } from "@codemirror/view";
import { computed, useTemplateRef, watch } from "vue";
import { countOf } from "../../../../core/base/words";
import type { Direction, RuleRef } from "../../../../core/rules/debug/views";
import { useCommands } from "../../../shell/commands";
import { changesBetween } from "../../rules/editor/basics";
import RuleEditor from "../../rules/editor/RuleEditor.vue";
import { useBreakpointGutter } from "../breakpoints/useBreakpointGutter";
import { useDebugger } from "../session/context";
import {
  decorationLayer,
  firedBadge,
  gutterLayer,
  type Locate,
  positionMarks,
  sentenceHover,
  testMarks,
} from "./layers";

defineProps<{ readonly?: boolean }>();
const text = defineModel<string>({ required: true });

const debug = useDebugger();
const editor = useTemplateRef<InstanceType<typeof RuleEditor>>("editor");
const source = computed(() => debug.recorded.value?.overview.source);

/** The edits since the run was recorded. They are worked out only when a place is needed. */
let edits: { before: string; after: unknown; changes: ChangeSet } | undefined;
function editsSince(): ChangeSet {
  const { doc } = editor.value!.view.state;
  const before = source.value ?? "";
  if (edits?.before !== before || edits.after !== doc)
    edits = {
      before,
      after: doc,
      changes: ChangeSet.of(changesBetween(before, doc.toString()), before.length),
    };
  return edits.changes;
}

const locate: Locate = ({ from, to }) => {
  const changes = editsSince();
  const at = (offset: number, side: number): number =>
    changes.mapPos(Math.min(offset, changes.length), side);
  return { from: at(from, 1), to: Math.max(at(from, 1), at(to, -1)) };
};

const recordedOffset = (offset: number): number => editsSince().invertedDesc.mapPos(offset);

function ruleAt(offset: number): RuleRef | undefined {
  const rules = debug.recorded.value?.overview.rules ?? [];
  const at = rules.length > 0 ? recordedOffset(offset) : 0;
  return rules.findLast(({ place }) => place.from <= at && at <= place.to);
}

const marks = decorationLayer();
const counts = gutterLayer("debug-counts");
const extensions = [
  useBreakpointGutter(debug.notes, editor),
  marks.extension,
  counts.extension,
  sentenceHover(async (offset) => {
    const rule = ruleAt(offset)?.name;
    const answer =
      rule === undefined
        ? undefined
        : await debug.session.call("debug.explain", { topic: { rule } });
    return answer && "sentence" in answer ? answer.sentence : undefined;
  }),
  EditorView.updateListener.of(({ transactions, state }) => {
    if (!transactions.some((each) => each.isUserEvent("select.pointer"))) return;
    const rule = ruleAt(state.selection.main.head);
    if (rule) debug.ask({ rule: rule.name });
  }),
];

function draw(): void {
  const view = editor.value?.view;
  if (!view) return;
  const moment = debug.moment.value;
  const rules = debug.recorded.value?.overview.rules;
  const { doc } = view.state;
  const tests = [...debug.explainedTests.value, ...(moment?.marks.tests ?? [])];
  marks.show(
    view,
    moment ? [...positionMarks(doc, moment, locate), ...testMarks(doc, tests, locate)] : [],
  );
  const badges = (rules ?? []).flatMap(({ index, place }) => {
    const count = moment?.marks.fired[index];
    return count
      ? firedBadge(count, `Fired ${countOf(count, "time")} so far`).range(locate(place).from)
      : [];
  });
  counts.show(view, badges);
}

function failingPlace(): { from: number } | undefined {
  const { file, line } = debug.recorded.value?.overview.error?.place ?? {};
  return line && !file ? { from: source.value!.split("\n", line).join("\n").length } : undefined;
}

function scrollTo(place: { from: number } | null | undefined): void {
  if (!place || !editor.value) return;
  const { from } = locate({ from: place.from, to: place.from });
  editor.value.view.dispatch({ effects: EditorView.scrollIntoView(from, { yMargin: 60 }) });
}

watch([editor, debug.moment, debug.explainedTests], draw, { flush: "post" });
watch(
  debug.moment,
  (moment) => {
    editor.value?.view.dispatch({ effects: closeHoverTooltips });
    scrollTo(
      moment?.position.place ?? (moment?.position.kind === "end" ? failingPlace() : undefined),
    );
  },
  { flush: "post" },
);
watch(debug.revealed, scrollTo, { flush: "post" });

function runToCursor(direction: Direction): Promise<void> {
  const at = recordedOffset(editor.value!.view.state.selection.main.head);
  return debug.go({ to: "line", line: source.value!.slice(0, at).split("\n").length, direction });
}

function explainAtCursor(): void {
  const rule = ruleAt(editor.value!.view.state.selection.main.head);
  debug.ask(rule && { rule: rule.name });
}

const enabled = (): boolean => debug.moment.value !== undefined;
useCommands([
  {
    id: "debug.toCursor",
    title: "Run to Cursor",
    menu: "Run",
    keys: "Mod+F10",
    enabled,
    run: () => runToCursor("forwards"),
  },
  {
    id: "debug.backToCursor",
    title: "Run Back to Cursor",
    menu: "Run",
    keys: "Mod+Shift+F10",
    enabled,
    run: () => runToCursor("backwards"),
  },
  {
    id: "debug.explain",
    title: "Explain the Rule at the Cursor",
    menu: "Run",
    keys: "Mod+E",
    enabled,
    run: explainAtCursor,
  },
]);

defineExpose({
  digest: computed(() => editor.value?.reviewer.digest.value),
  showLine: (line: number) => editor.value?.revealLine(line),
});
</script>

<template>
  <RuleEditor ref="editor" v-model="text" label="Source of the rules" :extensions :readonly />
</template>
