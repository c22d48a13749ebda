<script setup lang="ts">
import { computed, nextTick, ref, shallowRef, useTemplateRef } from "vue";
import { call } from "../../ipc/gateway";
import { showToast } from "../../ui/toasts";
import ManualText from "./ManualText.vue";
import { followLink, type ManualPage, manualPages } from "./pages";

const current = shallowRef(manualPages[0]);
const query = ref("");
const scroller = useTemplateRef("scroller");

const wanted = computed(() => query.value.trim().toLowerCase());
const listed = computed(() =>
  manualPages.filter(({ source }) => source.toLowerCase().includes(wanted.value)),
);

async function show(page: ManualPage, isPlace: (element: HTMLElement) => boolean): Promise<void> {
  current.value = page;
  await nextTick();
  const place = [
    ...scroller.value!.querySelectorAll<HTMLElement>("[data-anchor], p, li, tr, pre"),
  ].find(isPlace);
  if (place) place.scrollIntoView();
  else scroller.value!.scrollTo(0, 0);
}

function showMatch(page: ManualPage): Promise<void> {
  return show(
    page,
    ({ textContent }) => wanted.value !== "" && textContent.toLowerCase().includes(wanted.value),
  );
}

async function follow(event: MouseEvent): Promise<void> {
  const href = (event.target as Element).closest("a")?.getAttribute("href");
  if (!href) return;
  event.preventDefault();
  const target = followLink(href, current.value);
  if (target)
    return show(target.page, ({ dataset }) => !!target.anchor && dataset.anchor === target.anchor);
  await call("app.copy", { text: href });
  showToast(`Copied ${href}`);
}
</script>

<template>
  <div class="manual">
    <nav class="stack" aria-label="Pages of the manual">
      <input
        v-model="query"
        type="search"
        placeholder="Search the manual"
        aria-label="Search the manual"
      />
      <ul class="scroll">
        <li v-for="page in listed" :key="page.file">
          <button :aria-current="page === current" @click="showMatch(page)">
            {{ page.title }}
          </button>
        </li>
        <li v-if="listed.length === 0" class="hint">No page has these words. Try fewer.</li>
      </ul>
    </nav>
    <div
      ref="scroller"
      class="scroll"
      tabindex="0"
      role="group"
      :aria-label="current.title"
      @click="follow"
    >
      <ManualText :page="current" />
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
  width: 210px;
  padding: 12px 8px;
  border-right: 1px solid var(--border);
}
input {
  flex: none;
}
button {
  width: 100%;
  padding: 5px 8px;
  border-radius: var(--radius);
  text-align: left;
}
button:hover {
  background: var(--hover);
}
button[aria-current="true"] {
  background: var(--selected);
}
</style>
