<script setup lang="ts">
import { Pencil } from "@lucide/vue";
import type { NamedValue, Subject } from "../../../../core/rules/debug/views";
import { openDialog } from "../../../ui/dialogs";
import UiButton from "../../../ui/UiButton.vue";
import ChangeDialog from "../replay/ChangeDialog.vue";
import { useDebugger } from "../session/context";

// A variable, a field or (without `subject`) a local.
const props = defineProps<{
  value: NamedValue & { was?: string };
  subject?: Subject;
  tag?: string;
}>();
const debug = useDebugger();

const change = (): unknown =>
  openDialog(ChangeDialog, { debug, subject: props.subject, value: props.value });
</script>

<template>
  <li class="debug-row" :class="{ changed: value.was !== undefined }">
    <button
      v-if="subject"
      class="row grow entry"
      :title="`Why is ${value.name} ${value.text}?`"
      @click="debug.ask(subject)"
    >
      <code class="truncate muted name">{{ value.name }}</code>
      <code class="truncate" :class="{ muted: value.value === null }">{{ value.text }}</code>
      <span v-if="value.was !== undefined" class="hint truncate">was {{ value.was }}</span>
    </button>
    <span v-else class="row grow entry" :title="value.text">
      <code class="truncate muted name">{{ value.name }}</code>
      <code class="truncate">{{ value.text }}</code>
    </span>
    <span v-if="tag" class="hint tag">{{ tag }}</span>
    <UiButton
      v-if="subject"
      class="debug-action"
      quiet
      small
      :icon="Pencil"
      :label="`Change ${value.name}`"
      @click="change"
    />
  </li>
</template>

<style scoped>
.entry {
  flex-wrap: wrap;
  row-gap: 0;
  align-items: baseline;
  cursor: default;
}
.name {
  flex: none;
  max-width: 55%;
}
.tag {
  padding-right: 4px;
  font-size: 11px;
}
</style>
