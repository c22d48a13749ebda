<script setup lang="ts">
import { ChevronLeft, ChevronRight } from "@lucide/vue";
import { watch } from "vue";
import { formatNumber } from "../../../../core/base";
import UiButton from "../../../ui/UiButton.vue";
import type { PageWindow } from "../session/context";

const props = defineProps<{ total: number }>();
const page = defineModel<PageWindow>({ required: true });

const turnTo = (offset: number): PageWindow => (page.value = { ...page.value, offset });
watch(
  () => props.total,
  (total) => page.value.offset > 0 && total <= page.value.offset && turnTo(0),
);
</script>

<template>
  <p v-if="total > page.limit" class="debug-row hint number">
    <span class="grow">
      {{ formatNumber(page.offset + 1) }} to
      {{ formatNumber(Math.min(total, page.offset + page.limit)) }} of {{ formatNumber(total) }}
    </span>
    <UiButton
      quiet
      small
      :icon="ChevronLeft"
      label="Previous page"
      :disabled="page.offset === 0"
      @click="turnTo(page.offset - page.limit)"
    />
    <UiButton
      quiet
      small
      :icon="ChevronRight"
      label="Next page"
      :disabled="page.offset + page.limit >= total"
      @click="turnTo(page.offset + page.limit)"
    />
  </p>
</template>
