<script setup lang="ts">
import { computed } from "vue";
import { describeChanges } from "../../../project/changes";
import { useTabs } from "../../../shell/tabs";
import UiButton from "../../../ui/UiButton.vue";
import UiNotice from "../../../ui/UiNotice.vue";
import type { Provenance } from "./provenance";

// What made a result table, and whether it is still true.
const props = defineProps<{ provenance: Provenance }>();

const tabs = useTabs();
const changes = computed(() => describeChanges(props.provenance.sources));
const maker = computed(() =>
  props.provenance.sources.find(({ role }) => /^(before )?(rules|model)$/.test(role)),
);
const story = computed(() => {
  const { sources, ran } = props.provenance;
  const { inputs = [], now = "", answers = [] } = ran?.setup ?? {};
  const others = sources.filter((source) => source !== maker.value);
  const parts = [
    ...new Set(others.map(({ item }) => `the ${item.kind} ${item.name}`)),
    ...[...inputs, ...answers].flatMap(([name, value]) => (value ? `${name} = ${value}` : [])),
    ...(now ? [`the clock at ${now}`] : []),
  ];
  const by = maker.value && ` by the ${maker.value.item.kind} ${maker.value.item.name}`;
  const from = parts.length > 0 && ` from ${new Intl.ListFormat("en-GB").format(parts)}`;
  return `Made${by || ""}${from || ""}.`;
});
</script>

<template>
  <UiNotice v-if="changes" banner tone="warning" :title="story">
    {{ changes }} since this table was made.
    <template v-if="maker && maker.status !== 'deleted'" #actions>
      <UiButton small @click="tabs.openItem(maker.item)">Open {{ maker.item.name }}</UiButton>
    </template>
  </UiNotice>
  <p v-else class="hint truncate story" :title="story">{{ story }}</p>
</template>

<style scoped>
.story {
  flex: none;
  padding: 6px 16px;
  border-bottom: 1px solid var(--border);
}
</style>
