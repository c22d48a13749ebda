<script setup lang="ts">
import { X } from "@lucide/vue";
import { useTemplateRef, watch } from "vue";
import { formatKeys } from "../ui/keys";
import { useSize } from "../ui/drawing";
import { pages } from "./features";
import { useTabs } from "./tabs";

const tabs = useTabs();
const strip = useTemplateRef("strip");
const size = useSize(strip);

watch(
  [() => size.width, () => tabs.active],
  () => strip.value?.querySelector(".active")?.scrollIntoView({ inline: "nearest" }),
  { flush: "post" },
);
</script>

<template>
  <nav
    ref="strip"
    class="strip"
    aria-label="Open tabs"
    @wheel.passive="strip!.scrollLeft += $event.deltaY"
  >
    <div
      v-for="tab in tabs.all"
      :key="tab.id"
      class="tab"
      :class="{ active: tab.id === tabs.active?.id }"
      @auxclick.middle="tabs.dismiss(tab.id)"
    >
      <button
        class="row grow name"
        :aria-current="tab.id === tabs.active?.id"
        :title="tabs.titleOf(tab)"
        @click="tabs.select(tab.id)"
      >
        <component :is="pages.get(tab.page)?.icon" :size="14" />
        <span class="truncate">{{ tabs.titleOf(tab) }}</span>
        <span v-if="tabs.news.get(tab.id)" class="badge bad">{{ tabs.news.get(tab.id) }}</span>
      </button>
      <button
        class="close hoverable"
        :tabindex="tab.id === tabs.active?.id ? 0 : -1"
        :title="`Close (${formatKeys('Mod+W')})`"
        :aria-label="`Close ${tabs.titleOf(tab)}`"
        @click="tabs.dismiss(tab.id)"
      >
        <X :size="13" />
      </button>
    </div>
  </nav>
</template>

<style scoped>
.strip {
  display: flex;
  flex: none;
  height: 36px;
  overflow-x: auto;
  scrollbar-width: none;
  background: var(--surface);
  box-shadow: inset 0 -1px var(--border);
}
.tab {
  display: flex;
  align-items: center;
  flex: none;
  min-width: 96px;
  max-width: 220px;
  padding-right: 6px;
  border-right: 1px solid var(--border);
  color: var(--text-muted);
}
.tab.active {
  background: var(--background);
  color: var(--text);
  box-shadow: inset 0 2px var(--accent);
}
.name {
  gap: 7px;
  height: 100%;
  padding: 0 6px 0 12px;
  outline-offset: -2px;
}
.close {
  display: grid;
  padding: 3px;
  border-radius: 4px;
  opacity: 0;
}
.tab:is(:hover, :focus-within, .active) .close {
  opacity: 1;
}
</style>
