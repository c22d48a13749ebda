<script setup lang="ts">
import { unifiedMergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { useTemplateRef, watchPostEffect } from "vue";
import { showingRules } from "../editor/basics";
import { diffTheme } from "./diffTheme";
import { realigned } from "./realigned";

// Shows `after`, with the lines that it lacks of `before` in their places.
const props = defineProps<{ before: string; after: string }>();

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
