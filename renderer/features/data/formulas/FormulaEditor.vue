<script setup lang="ts">
import { acceptCompletion, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, insertNewline } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { drawSelection, EditorView, keymap, placeholder as showing } from "@codemirror/view";
import { onBeforeUnmount, onMounted, ref, useTemplateRef, watch } from "vue";
import { describeNotice } from "../../../../core/base";
import type { ColumnInfo } from "../../../../core/data";
import { completeFormula, type Finding, noticeOf } from "../../../../core/rules";
import { useFieldHistory } from "../../../shell/undo";
import { completion } from "../../rules/editor/completion";
import { formulaSyntax } from "../../rules/editor/language";
import { editorTheme } from "../../rules/editor/theme";
import { editorHistory } from "../../rules/editor/undo";

// A field for one expression over a table's columns. Enter submits the form around it.
const props = defineProps<{
  label: string;
  columns: readonly ColumnInfo[];
  /** Of the present text. */
  problems: readonly Finding[];
  placeholder?: string;
}>();
const text = defineModel<string>({ required: true });

const host = useTemplateRef("host");

function submit(): boolean {
  host.value?.closest("form")?.requestSubmit();
  return true;
}

const hasFocus = ref(false);
const history = editorHistory(
  () => view,
  () => undefined,
);
useFieldHistory(history, () => hasFocus.value);

const view: EditorView = new EditorView({
  doc: text.value,
  selection: { anchor: text.value.length },
  extensions: [
    formulaSyntax,
    editorTheme,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": props.label, tabindex: "0" }),
    showing(props.placeholder ?? ""),
    drawSelection(),
    history.extension,
    bracketMatching(),
    closeBrackets(),
    completion((place) => completeFormula(props.columns, place)),
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "Enter", run: submit, shift: insertNewline },
      ...closeBracketsKeymap,
      ...defaultKeymap.filter(({ key }) => key !== "Escape"),
    ]),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) text.value = state.doc.toString();
    }),
  ],
});

onMounted(() => host.value?.append(view.dom));
onBeforeUnmount(() => view.destroy());

watch(text, (insert) => {
  const { doc } = view.state;
  if (insert === doc.toString()) return;
  view.dispatch({
    changes: { from: 0, to: doc.length, insert },
    selection: { anchor: insert.length },
  });
  view.focus();
});
watch(
  () => props.problems,
  (problems) => {
    const { length } = view.state.doc;
    const marks = problems.map((problem) => ({
      from: Math.min(problem.from, length),
      to: Math.min(problem.to, length),
      severity: problem.severity,
      message: describeNotice(noticeOf(problem)),
    }));
    view.dispatch(setDiagnostics(view.state, marks));
  },
);
</script>

<template>
  <div ref="host" class="formula-editor" @focusin="hasFocus = true" @focusout="hasFocus = false" />
</template>

<style scoped>
.formula-editor {
  flex: none;
  border: 1px solid var(--border-strong);
  border-radius: var(--radius);
}
.formula-editor:focus-within {
  border-color: var(--accent);
  outline: 1px solid var(--accent);
}
.formula-editor :deep(.cm-editor) {
  max-height: 140px;
  border-radius: var(--radius);
}
.formula-editor :deep(.cm-content) {
  min-height: 54px;
  padding: 7px 0;
}
.formula-editor :deep(.cm-line) {
  padding: 0 8px;
  text-indent: 0 !important;
}
.formula-editor :deep(.cm-placeholder) {
  color: var(--text-muted);
}
</style>
