<script setup lang="ts">
import { type ManualPage, renderPage } from "./pages";

defineProps<{ page: ManualPage }>();
</script>

<template>
  <!-- eslint-disable-next-line vue/no-v-html -- Reckon's own pages, never a user's text -->
  <article v-html="renderPage(page)" />
</template>

<style scoped>
article {
  max-width: 820px;
  margin: auto;
  padding: 24px 32px 64px;
  font-size: 14px;
  line-height: 1.6;
}
article > :deep(*) {
  margin-bottom: 12px;
}
article :deep(h2) {
  font-size: 22px;
}
article :deep(:is(h3, h4)) {
  margin-top: 26px;
  font-size: 16px;
}
article :deep(:is(ul, ol)) {
  padding-left: 22px;
  list-style: revert;
}
article :deep(a) {
  color: var(--accent-text);
}
article :deep(:is(pre, img)) {
  max-width: 100%;
  border: 1px solid var(--border);
  border-radius: var(--radius);
}
article :deep(pre) {
  padding: 10px 12px;
  overflow: auto;
  background: var(--surface);
}
article :deep(:not(pre) > code) {
  padding: 1px 4px;
  border-radius: 4px;
  background: var(--hover);
  overflow-wrap: break-word;
}
article :deep(table) {
  width: 100%;
  border-collapse: collapse;
  font-size: var(--text-size);
}
article :deep(:is(th, td)) {
  padding: 5px 10px 5px 0;
  border-bottom: 1px solid var(--border);
  text-align: left;
  vertical-align: top;
}
</style>
