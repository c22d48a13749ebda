<script setup lang="ts">
import { ArrowLeft } from "@lucide/vue";
import {
  computed,
  nextTick,
  onScopeDispose,
  ref,
  shallowReactive,
  shallowRef,
  useTemplateRef,
  watchPostEffect,
} from "vue";
import { call } from "../../ipc/gateway";
import { useCommands } from "../../shell/commands";
import { showToast } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import {
  followLink,
  type ManualPage,
  manualPages,
  type Match,
  renderPage,
  searchManual,
  wordsOf,
} from "./pages";

const current = shallowRef(manualPages[0]);
const query = ref("");
const scroller = useTemplateRef("scroller");
const field = useTemplateRef("field");
/** The places that links were followed from. */
const trail = shallowReactive<{ page: ManualPage; top: number }[]>([]);

const words = computed(() => wordsOf(query.value));
const matches = computed(() => searchManual(query.value));
const chosen = shallowRef<Match>();

async function show(
  page: ManualPage,
  isPlace: (heading: HTMLElement, index: number) => boolean = () => false,
): Promise<void> {
  current.value = page;
  await nextTick();
  const headings = scroller.value!.querySelectorAll<HTMLElement>("[data-anchor]");
  const place = [...headings].slice(1).find((heading, at) => isPlace(heading, at + 1));
  if (place) place.scrollIntoView();
  else scroller.value!.scrollTo(0, 0);
}

function openPage(page: ManualPage): Promise<void> {
  trail.length = 0;
  return show(page);
}

async function openMatch(match: Match | undefined): Promise<void> {
  if (!match) return;
  chosen.value = match;
  trail.length = 0;
  await show(match.page, (_, index) => index === match.index);
}

async function follow(event: MouseEvent): Promise<void> {
  const href = (event.target as Element).closest("a")?.getAttribute("href");
  if (!href) return;
  event.preventDefault();
  const target = followLink(href, current.value);
  if (!target) {
    await call("app.copy", { text: href });
    return showToast(`Copied ${href}. Paste it into your browser.`);
  }
  trail.push({ page: current.value, top: scroller.value!.scrollTop });
  scroller.value!.focus(); // the link is about to go
  await show(target.page, ({ dataset }) => dataset.anchor === target.anchor);
}

async function goBack(): Promise<void> {
  const { page, top } = trail.pop()!;
  await show(page);
  scroller.value!.scrollTo(0, top);
  scroller.value!.focus();
}

useCommands([
  {
    id: "manual.search",
    title: "Search the Manual",
    menu: "Edit",
    keys: "Mod+F",
    run: () => field.value!.select(),
  },
  {
    id: "manual.back",
    title: "Back in the Manual",
    keys: "Alt+ArrowLeft",
    enabled: () => trail.length > 0,
    run: goBack,
  },
]);

const article = useTemplateRef("article");
const html = computed(() => renderPage(current.value));

function rangesIn(node: Node): StaticRange[] {
  if (!(node instanceof Text)) return [...node.childNodes].flatMap(rangesIn);
  const text = node.data.toLowerCase();
  return words.value.flatMap((word) => {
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
  <div class="columns">
    <nav class="stack" aria-label="Pages of the manual">
      <input
        ref="field"
        v-model="query"
        type="search"
        placeholder="Search the manual"
        aria-label="Search the manual"
        @keydown.enter="openMatch(matches[0])"
      />
      <ul v-if="words.length === 0" class="scroll">
        <li v-for="page in manualPages" :key="page.file">
          <button class="list-row" :aria-current="page === current" @click="openPage(page)">
            {{ page.title }}
          </button>
        </li>
      </ul>
      <ul v-else class="scroll" aria-label="Matches">
        <li v-for="match in matches" :key="`${match.page.file} ${match.index}`">
          <button class="list-row" :aria-current="match === chosen" @click="openMatch(match)">
            <b>{{ match.page.title }}</b>
            <template v-if="match.index > 0"> › {{ match.heading }}</template>
            <span class="hint two-lines">{{ match.excerpt }}</span>
          </button>
        </li>
        <li v-if="matches.length === 0" class="hint none">
          No passage has these words. Try fewer.
        </li>
      </ul>
    </nav>
    <div class="view grow">
      <div v-if="trail.length > 0" class="toolbar">
        <UiButton quiet :icon="ArrowLeft" @click="goBack">
          Back to {{ trail.at(-1)!.page.title }}
        </UiButton>
      </div>
      <div
        ref="scroller"
        class="scroll"
        tabindex="0"
        role="group"
        :aria-label="current.title"
        @click="follow"
      >
        <!-- eslint-disable-next-line vue/no-v-html -- Reckon's own pages, never a user's text -->
        <article ref="article" v-html="html" />
      </div>
    </div>
  </div>
</template>

<style scoped>
nav {
  flex: none;
  width: clamp(220px, 18%, 300px);
  padding: 12px 8px 0;
  border-right: 1px solid var(--border);
}
input {
  flex: none;
}
.none {
  padding: 0 8px;
}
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
