<script setup lang="ts">
import { computed } from "vue";
import { countOf } from "../../../core/base/words";
import type { TrainingPreview } from "../../../core/learning/training/trainTable";
import NoticeList from "../../ui/NoticeList.vue";

// Columns that were left out are routine, so they are listed apart from what needs attention.
const props = defineProps<{
  of: Pick<TrainingPreview, "ignored" | "notices">;
  open?: boolean;
  actionFor: (options: object) => (() => void) | undefined;
}>();

const notices = computed(() => props.of.notices.filter(({ code }) => code !== "ignored-column"));
</script>

<template>
  <NoticeList :notices :action-for />
  <details v-if="of.ignored.length > 0" :open="open">
    <summary>Not learnt from: {{ countOf(of.ignored.length, "column") }}</summary>
    <ul class="breaks">
      <li v-for="{ name, reason } in of.ignored" :key="name">
        {{ name }}<span class="muted">, because {{ reason }}</span>
      </li>
    </ul>
    <slot />
  </details>
</template>

<style scoped>
details[open] > summary {
  margin-bottom: 4px;
}
ul {
  margin-bottom: 4px;
}
</style>
