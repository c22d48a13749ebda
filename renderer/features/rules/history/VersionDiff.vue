<script setup lang="ts">
import { unifiedMergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { useTemplateRef, watchPostEffect } from "vue";
import { showingRules } from "../editor/basics";
import { realigned } from "./realigned";

// Shows `after`, with the lines that it lacks of `before` in their places.
const props = defineProps<{ before: string; after: string }>();

const tint = (token: string): string => `color-mix(in srgb, var(--${token}) 16%, transparent)`;
const diffTheme = EditorView.theme({
  "&.cm-merge-b .cm-changedLine": { background: "var(--good-soft)" },
  "&.cm-merge-b .cm-changedText": { background: tint("good"), color: "var(--text)" },
  ".cm-deletedChunk": { background: "var(--bad-soft)" },
  "&.cm-merge-b .cm-deletedText, .cm-deletedChunk .cm-deletedText": {
    background: tint("bad"),
    color: "var(--text)",
  },
  "& .cm-lineNumbers .cm-gutterElement": { paddingRight: "12px" },
  ".cm-collapsedLines": {
    background: "var(--surface)",
    color: "var(--text-muted)",
    fontFamily: "var(--font)",
  },
  ".cm-collapsedLines::before, .cm-collapsedLines::after": { content: "none" },
});

const host = useTemplateRef("host");
watchPostEffect((onCleanup) => {
  if (!host.value) return;
  const collapseUnchanged = props.before === props.after ? undefined : { margin: 3, minSize: 8 };
  const view = new EditorView({
    parent: host.value,
    doc: props.after,
    extensions: [
      diffTheme,
      showingRules("Differences between the versions"),
      EditorState.readOnly.of(true),
      unifiedMergeView({
        original: realigned(props.before, props.after),
        mergeControls: false,
        gutter: false,
        syntaxHighlightDeletions: false,
        collapseUnchanged,
      }),
    ],
  });
  onCleanup(() => view.destroy());
});
</script>

<template>
  <div ref="host" class="scroll diff" />
</template>

<style scoped>
.diff {
  overflow: hidden;
}
</style>
