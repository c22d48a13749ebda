<script setup lang="ts">
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { MergeView } from "@codemirror/merge";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { ref, useTemplateRef, watchPostEffect } from "vue";
import { messageOf } from "../../../ui/toasts";
import UiButton from "../../../ui/UiButton.vue";
import UiDialog from "../../../ui/UiDialog.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import { showingRules } from "../editor/basics";
import { diffTheme } from "../history/diffTheme";
import type { Clash } from "./follower";
import type { Link } from "./links";

const props = defineProps<{ link: Link; clash: Clash }>();
const emit = defineEmits<{ close: [] }>();

const chosen = ref(props.clash.ours);
const failure = ref<string>();
const isBusy = ref(false);

function takeButton(): HTMLElement {
  const button = Object.assign(document.createElement("button"), {
    type: "button",
    textContent: "→",
    title: "Take these lines from the file",
  });
  button.setAttribute("aria-label", button.title);
  // The merge view listens for the mouse only.
  button.onclick = ({ detail: clicks }) =>
    clicks === 0 && button.dispatchEvent(new MouseEvent("mousedown", { bubbles: true }));
  return button;
}

const host = useTemplateRef("host");
watchPostEffect((onCleanup) => {
  if (!host.value) return;
  // Left to itself, the merge view misses a scroll that moves both sides, and they drift apart.
  const realign = EditorView.updateListener.of(({ viewportChanged, heightChanged }) => {
    if (viewportChanged || heightChanged) view.reconfigure({});
  });
  const view: MergeView = new MergeView({
    parent: host.value,
    a: {
      doc: props.clash.theirs,
      extensions: [
        diffTheme,
        realign,
        showingRules("The file's side"),
        EditorState.readOnly.of(true),
      ],
    },
    b: {
      doc: props.clash.ours,
      extensions: [
        diffTheme,
        realign,
        showingRules("Reckon's side"),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.updateListener.of(({ docChanged, state }) => {
          if (docChanged) chosen.value = state.doc.toString();
        }),
      ],
    },
    gutter: false,
    diffConfig: { scanLimit: 100_000, timeout: 1000 },
    revertControls: "a-to-b",
    renderRevertControl: takeButton,
    collapseUnchanged: { margin: 3, minSize: 8 },
  });
  onCleanup(() => view.destroy());
});

async function keep(text: string): Promise<void> {
  isBusy.value = true;
  try {
    await props.link.settle(props.clash, text);
    emit("close");
  } catch (thrown) {
    failure.value = messageOf(thrown);
  }
  isBusy.value = false;
}
</script>

<template>
  <UiDialog :title="`Merge with ${link.name}`" :width="1100" :height="620" @close="emit('close')">
    <UiNotice v-if="failure" tone="error">{{ failure }}</UiNotice>
    <p class="hint">
      Edits that do not clash are on both sides already. To mix the two, take lines over with an
      arrow, or type on the right. What you leave out stays in the history.
    </p>
    <div class="sides">
      <strong>In the file</strong>
      <strong>In Reckon</strong>
    </div>
    <div ref="host" class="merge" />
    <template #actions>
      <UiButton @click="emit('close')">Cancel</UiButton>
      <UiButton :disabled="isBusy" @click="keep(clash.theirs)">Keep the left side</UiButton>
      <UiButton :disabled="isBusy" @click="keep(chosen)">Keep the right side</UiButton>
    </template>
  </UiDialog>
</template>

<style scoped>
.sides {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 28px;
}
.merge {
  flex: 1;
  min-height: 120px;
  overflow: hidden;
  border: 1px solid var(--border);
  border-radius: var(--radius);
  background: var(--background);
}
.merge :deep(.cm-mergeView) {
  height: 100%;
}
.merge :deep(.cm-merge-revert) {
  width: 28px;
  background: var(--surface);
}
.merge :deep(.cm-merge-revert button) {
  height: 20px;
  margin-top: 10px;
  color: var(--accent-text);
}
</style>
