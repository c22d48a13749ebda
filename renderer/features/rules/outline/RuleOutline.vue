<script setup lang="ts">
import { Box, Boxes, Braces, ShieldCheck, Table2 } from "@lucide/vue";
import { useVirtualizer } from "@tanstack/vue-virtual";
import { computed, ref, useTemplateRef } from "vue";
import { countOf } from "../../../../core/base";
import type { OutlineEntry } from "../../../../core/rules";

const ROW_HEIGHT = 28;
const ICONS = {
  class: Boxes,
  variable: Box,
  block: Braces,
  template: Table2,
  guarantee: ShieldCheck,
};

/** `fired` has the counts of the last run, by rule. */
const props = defineProps<{ entries: OutlineEntry[]; fired?: number[] }>();
const emit = defineEmits<{ reveal: [from: number]; switch: [from: number, enabled: boolean] }>();

const filter = ref("");
const matching = computed(() => {
  const wanted = filter.value.trim().toLowerCase();
  return wanted
    ? props.entries.filter(({ title, detail }) =>
        `${title} ${detail}`.toLowerCase().includes(wanted),
      )
    : props.entries;
});

const scroller = useTemplateRef("scroller");
const virtualizer = useVirtualizer(
  computed(() => ({
    count: matching.value.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  })),
);
const rows = computed(() =>
  virtualizer.value.getVirtualItems().flatMap(({ index, start }) => {
    const entry = matching.value.at(index);
    return entry
      ? [
          {
            index,
            start,
            entry,
            count: entry.rule === undefined ? undefined : props.fired?.[entry.rule],
          },
        ]
      : [];
  }),
);
</script>

<template>
  <div class="view">
    <div class="filter">
      <input v-model="filter" type="search" aria-label="Filter the outline" placeholder="Filter" />
    </div>
    <div ref="scroller" class="scroll">
      <p v-if="matching.length === 0" class="padded muted">
        {{
          filter
            ? "Nothing matches the filter."
            : "Variables, blocks and rules are listed here as you write them."
        }}
      </p>
      <ul
        v-else
        aria-label="Outline"
        class="list"
        :style="{ height: `${virtualizer.getTotalSize()}px` }"
      >
        <li
          v-for="{ index, start, entry, count } in rows"
          :key="index"
          class="row entry hoverable"
          :class="entry.kind"
          :style="{ top: `${start}px`, height: `${ROW_HEIGHT}px` }"
        >
          <input
            v-if="entry.kind === 'rule'"
            type="checkbox"
            role="switch"
            :checked="entry.enabled"
            :aria-label="`Enable ${entry.title || entry.detail}`"
            @change="emit('switch', entry.from, ($event.target as HTMLInputElement).checked)"
          />
          <span v-else class="icon muted"
            ><component :is="ICONS[entry.kind]" :size="14" aria-hidden="true"
          /></span>
          <button
            type="button"
            class="grow truncate name"
            :class="{ muted: entry.enabled === false }"
            :title="entry.detail"
            @click="emit('reveal', entry.from)"
          >
            <span v-if="entry.title" class="title">{{ entry.title }}</span>
            <span class="hint">{{ entry.detail }}</span>
          </button>
          <span
            v-if="count"
            class="badge accent number"
            :title="`Fired ${countOf(count, 'time')} in the last run`"
            >{{ count.toLocaleString("en-US") }}×</span
          >
        </li>
      </ul>
    </div>
  </div>
</template>

<style scoped>
.filter {
  padding: 10px 16px 6px;
}
.filter input {
  width: 100%;
}
.list {
  position: relative;
}
.entry {
  position: absolute;
  inset-inline: 0;
  padding: 0 16px;
}
.icon {
  flex: none;
  display: grid;
  place-items: center;
  width: 26px;
}
.name {
  height: 100%;
  outline-offset: -2px;
  text-align: left;
}
.title {
  margin-right: 8px;
}
.block .title {
  font-weight: 600;
}
</style>
