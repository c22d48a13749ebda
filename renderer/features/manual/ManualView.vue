<script setup lang="ts">
import { ArrowLeft } from "@lucide/vue";
import { computed, nextTick, ref, shallowReactive, shallowRef, useTemplateRef } from "vue";
import { call } from "../../ipc/gateway";
import { useCommands } from "../../shell/commands";
import { showToast } from "../../ui/toasts";
import UiButton from "../../ui/UiButton.vue";
import ManualText from "./ManualText.vue";
import {
  followLink,
  type ManualPage,
  manualPages,
  type Match,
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
</script>

<template>
  <div class="manual">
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
        <ManualText :page="current" :marked="words" />
      </div>
    </div>
  </div>
</template>

<style scoped>
.manual {
  display: flex;
  height: 100%;
}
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
</style>
