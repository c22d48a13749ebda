<script setup lang="ts">
import { ChevronDown, ChevronRight } from "@lucide/vue";
import { computed, ref } from "vue";

// A line of a tree. With `foldLabel` it has a button that folds the slot `children`.
// The slot `details` always shows.
const props = defineProps<{ foldLabel?: string; startsOpen: boolean }>();

const chosen = ref<boolean>();
const isOpen = computed(() => chosen.value ?? props.startsOpen);
</script>

<template>
  <li>
    <div class="node">
      <button
        v-if="foldLabel"
        class="muted fold"
        :aria-expanded="isOpen"
        :aria-label="foldLabel"
        @click="chosen = !isOpen"
      >
        <component :is="isOpen ? ChevronDown : ChevronRight" :size="13" aria-hidden="true" />
      </button>
      <slot />
    </div>
    <slot name="details" />
    <ul v-if="foldLabel && isOpen" class="debug-branch">
      <slot name="children" />
    </ul>
  </li>
</template>

<style scoped>
.node {
  position: relative;
  padding: 2px 0 2px 18px;
}
.fold {
  position: absolute;
  top: 5px;
  left: 0;
  display: flex;
}
</style>
