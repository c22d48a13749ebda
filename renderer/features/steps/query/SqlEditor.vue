<script setup lang="ts">
import { autocompletion } from "@codemirror/autocomplete";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, placeholder } from "@codemirror/view";
import { onBeforeUnmount, onMounted, useTemplateRef, watch } from "vue";
import { clamp, type ReckonError } from "../../../../core/base";
import { useHistory } from "../../../shell/undo";
import { editing, showingCode } from "../../rules/editor/basics";
import { asStep, editorHistory } from "../../rules/editor/undo";
import { type QueryTable, sqlSupport } from "./completion";

// It fills its box. `error` is of the text that last ran.
const props = defineProps<{ tables: QueryTable[]; example: string; error?: ReckonError }>();
const text = defineModel<string>({ required: true });

const host = useTemplateRef("host");
const history = useHistory(
  editorHistory(
    () => view,
    () => {},
  ),
);
const view: EditorView = new EditorView({
  doc: text.value,
  extensions: [
    showingCode("Query"),
    sqlSupport(() => props.tables),
    editing,
    history.extension,
    autocompletion({ icons: false }),
    placeholder(props.example),
    EditorView.updateListener.of(({ docChanged, state }) => {
      if (docChanged) text.value = state.doc.toString();
    }),
  ],
});

onMounted(() => {
  host.value?.append(view.dom);
  view.focus();
});
onBeforeUnmount(() => view.destroy());

watch(text, (insert) => {
  const { doc } = view.state;
  if (insert !== doc.toString())
    view.dispatch({ changes: { from: 0, to: doc.length, insert } }, asStep("Replace the query"));
});
watch(
  () => props.error,
  (error) => {
    const { state } = view;
    const { line, column = 1 } = error?.place ?? {};
    if (!error || line === undefined) return view.dispatch(setDiagnostics(state, []));
    const { from: start, to: end } = state.doc.line(clamp(line, 1, state.doc.lines));
    const from = Math.min(start + column - 1, end);
    const to =
      from +
      (/^(?:"[^"]*"|'[^']*'|[\p{L}\p{N}_]+|.)/u.exec(state.sliceDoc(from, end))?.[0].length ?? 0);
    const mark = { from, to, severity: "error" as const, message: error.reason };
    view.dispatch(setDiagnostics(state, [mark]), {
      selection: { anchor: from },
      scrollIntoView: true,
    });
    view.focus();
  },
);
</script>

<template>
  <div ref="host" class="editor" />
</template>

<style scoped>
.editor {
  height: 100%;
  min-height: 0;
}
.editor :deep(.cm-placeholder) {
  color: var(--text-muted);
}
</style>
