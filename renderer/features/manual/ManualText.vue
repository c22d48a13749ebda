<script setup lang="ts">
import { computed, onScopeDispose, useTemplateRef, watchPostEffect } from "vue";
import { type ManualPage, renderPage } from "./pages";

// A page, with the words in `marked` (in lower case) highlighted.
const props = defineProps<{ page: ManualPage; marked: string[] }>();

const article = useTemplateRef("article");
const html = computed(() => renderPage(props.page));

function rangesIn(node: Node): StaticRange[] {
  if (!(node instanceof Text)) return [...node.childNodes].flatMap(rangesIn);
  const text = node.data.toLowerCase();
  return props.marked.flatMap((word) => {
    const ranges: StaticRange[] = [];
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
      const offsets = { startOffset: at, endOffset: at + word.length };
      ranges.push(new StaticRange({ startContainer: node, endContainer: node, ...offsets }));
    }
    return ranges;
  });
}

watchPostEffect(() => {
  if (html.value && article.value)
    CSS.highlights.set("sought", new Highlight(...rangesIn(article.value)));
});
onScopeDispose(() => CSS.highlights.delete("sought"));
</script>

<template>
  <!-- eslint-disable-next-line vue/no-v-html -- Reckon's own pages, never a user's text -->
  <article ref="article" v-html="html" />
</template>

<style scoped>
article {
  max-width: 820px;
  margin: auto;
  padding: 24px 32px 64px;
  font-size: 14px;
  line-height: 1.6;
}
article :deep(::highlight(sought)) {
  background: color-mix(in srgb, var(--series-2) 35%, transparent);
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
  scroll-margin-top: 16px;
}
article :deep(:is(ul, ol)) {
  padding-left: 22px;
  list-style: revert;
}
article :deep(a) {
  color: var(--accent-text);
  text-underline-offset: 2px;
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
