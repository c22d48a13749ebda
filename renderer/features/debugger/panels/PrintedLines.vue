<script setup lang="ts">
import { useTemplateRef, watch } from "vue";
import { useAtCursor, useDebugger, usePageWindow } from "../session/context";
import PageButtons from "./PageButtons.vue";

const debug = useDebugger();
const list = useTemplateRef("list");
const page = usePageWindow();
const { value: printed, error } = useAtCursor("debug.printed", () => page.value);

// It keeps up with the latest line, as a console does.
watch(
  () => debug.moment.value?.printedCount ?? 0,
  (count) =>
    (page.value.offset = Math.max(0, Math.ceil(count / page.value.limit) - 1) * page.value.limit),
  { immediate: true },
);
watch(
  () => printed.value?.total,
  () => list.value?.lastElementChild?.scrollIntoView({ block: "nearest" }),
  { flush: "post" },
);
</script>

<template>
  <p v-if="error" class="debug-note debug-error">{{ error }}</p>
  <p v-else-if="printed?.total === 0" class="debug-note">No <code>println</code> has run so far.</p>
  <PageButtons v-model="page" :total="printed?.total ?? 0" />
  <ol ref="list">
    <li v-for="{ step, line } in printed?.items" :key="step">
      <button
        class="debug-row mono line"
        :title="`Go to step ${step}, which printed it`"
        :aria-label="line.trim() || 'Blank line'"
        @click="debug.jump(step)"
      >
        {{ line }}
      </button>
    </li>
  </ol>
</template>

<style scoped>
.line {
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
