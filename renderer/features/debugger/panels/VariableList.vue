<script setup lang="ts">
import { computed } from "vue";
import { useAtCursor, useDebugger, usePageWindow } from "../session/context";
import PageButtons from "./PageButtons.vue";
import ValueRow from "./ValueRow.vue";

const TAGS = { input: "in", output: "out", variable: undefined, local: "local" };

const { moment } = useDebugger();
const page = usePageWindow();
const { value: variables, error } = useAtCursor("debug.variables", () => page.value);

/** Those of the innermost rule and its block. */
const locals = computed(() => {
  const stack = moment.value?.stack ?? [];
  return stack
    .slice(0, stack.findIndex(({ kind }) => kind === "block") + 1)
    .flatMap((frame) => frame.locals);
});
</script>

<template>
  <p v-if="error" class="debug-note debug-error">{{ error }}</p>
  <ul>
    <ValueRow v-for="(value, at) in locals" :key="at" :value tag="local" />
    <ValueRow
      v-for="value in variables?.items"
      :key="value.name"
      :value
      :subject="{ variable: value.name }"
      :tag="TAGS[value.role]"
    />
  </ul>
  <p v-if="variables?.total === 0 && locals.length === 0" class="debug-note">
    This ruleset has no variables.
  </p>
  <PageButtons v-model="page" :total="variables?.total ?? 0" />
</template>
